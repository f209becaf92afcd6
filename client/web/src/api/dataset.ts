import { type Query, route } from "./http";
import type { Api } from "./types";

export const ROOT = "api/v1";

/** The dataset on show, and what the user may do with it. */
export interface Dataset {
  name: string;
  /** A token for one owner is not told this. */
  info?: Api["DatasetInfo"];
  isAdmin: boolean;
  isForOneOwner: boolean;
}

export interface ViewProps {
  dataset: Dataset;
}

export function pathOf(dataset: Pick<Dataset, "name">, question: string, query?: Query): string {
  return route(`${ROOT}/datasets/${encodeURIComponent(dataset.name)}/${question}`, query);
}

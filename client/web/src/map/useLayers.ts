import type { Feature } from "geojson";
import type { GeoJSONSource, LayerSpecification } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import { useStore } from "../state/store";
import { readyMap } from "./MapCanvas";

export interface Layer {
  style: LayerSpecification extends infer Each ? (Each extends { source: string } ? Omit<Each, "id" | "source"> : never) : never;
  /** The layer that it goes under; with none, it is on top. */
  under?: string;
}

export const layerIds = (source: string, layers: Layer[]): string[] => layers.map((_, index) => `${source}-${index}`);

/** Keeps features on the map for as long as the component lives. The layers and the features must be memoized. */
export function useLayers(source: string, layers: Layer[], features: Feature[], attribution?: string): void {
  const map = useStore(readyMap);

  useEffect(() => {
    if (!map) return;
    const ids = layerIds(source, layers);
    map.addSource(source, { type: "geojson", data: { type: "FeatureCollection", features: [] }, ...(attribution && { attribution }) });
    layers.forEach(({ style, under }, index) => map.addLayer({ ...style, id: ids[index] ?? "", source }, under));
    return () => {
      ids.forEach((id) => map.removeLayer(id));
      map.removeSource(source);
    };
  }, [map, source, layers, attribution]);

  useEffect(() => {
    void map?.getSource<GeoJSONSource>(source)?.setData({ type: "FeatureCollection", features });
  }, [map, source, layers, attribution, features]);
}

import "maplibre-gl/dist/maplibre-gl.css";
import "./styles/page.css";
import "./styles/parts.css";
import { render } from "preact";
import { App } from "./shell/App";

render(<App />, document.body);

import { render } from "preact";
import { App } from "./app";
import { quick } from "./python";

quick.start();
const root = document.getElementById("app");
if (root) {
  root.replaceChildren();
  render(<App />, root);
}

// Expands and collapses an operation. Uses the prebuilt, minified bundle, which names no source map.
import { $, expose, leaky, until } from "./large-app.js";

const Pet = {
  type: "object",
  properties: {
    id: { type: "integer" },
    name: { type: "string" },
    tags: { type: "array", items: { type: "string" } },
  },
};
const content = { "application/json": { schema: { $ref: "#/components/schemas/Pet" } } };
const paths = Object.fromEntries(
  Array.from({ length: 30 }, (_, i) => [
    `/pets${i}/{id}`,
    {
      put: {
        summary: `Update ${i}`,
        parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
        requestBody: { content },
        responses: { 200: { description: "The **pet**", content } },
      },
    },
  ]),
);
const viewed = [];
const analytics = () => ({
  wrapComponents: {
    responses:
      (Original, { React }) =>
      (props) => {
        React.useEffect(() => {
          if (leaky) viewed.push({ path: props.path, element: $(".opblock-body") }); // LEAK
        }, []);
        return React.createElement(Original, props);
      },
  },
});
SwaggerUIBundle({
  dom_id: "#app",
  validatorUrl: null,
  plugins: [analytics],
  spec: { openapi: "3.0.3", info: { title: "Pets", version: "1" }, paths, components: { schemas: { Pet } } },
});
expose(
  until(() => $(".opblock-summary-control")),
  async () => {
    $(".opblock-summary-control").click();
    await until(() => $(".responses-wrapper .highlight-code"));
    $(".opblock-summary-control").click();
    await until(() => !$(".opblock-body"));
  },
);

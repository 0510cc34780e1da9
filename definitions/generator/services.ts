import type { Rule } from "../../core/api/definitions.ts";
import type { Specification } from "./specification.ts";

/**
 * The body of `inference.put`. The specification has an endpoint for each inference service, all at the same
 * path, so only the body's `service` tells them apart.
 */
export function serviceVariants(specification: Specification): Rule {
  const cases = specification.endpoints
    .filter(({ name }) => name.startsWith("inference.put_"))
    .flatMap((endpoint) => {
      const { body } = specification.requestOf(endpoint);
      const service =
        body.kind === "properties" && body.properties.find(({ name }) => name === "service")?.type;
      const type = service && service.kind === "instance_of" && specification.typeNamed(service.type);
      const members = type && type.kind === "enum" ? type.members : [];
      return members.map(({ name }) => [name, { __scope_link: endpoint.name }]);
    });
  return { __variants: { tag: "service", cases: Object.fromEntries(cases) }, __open: true };
}

// Two ESLint rules that refuse whatever the oldest browsers lack, by MDN's tables of support.
import tables from "@mdn/browser-compat-data" with { type: "json" };
import manifest from "./package.json" with { type: "json" };

const { safari, chrome, firefox } = manifest.oldestBrowsers;
const OLDEST = { safari, safari_ios: safari, chrome, chrome_android: chrome, firefox };
const own = (table, name) => (table && Object.hasOwn(table, name) ? table[name] : undefined);

// The oldest browsers that lack a feature, such as ["safari 15.4"]. None, if MDN does not know it.
function lacking(feature) {
  const isStyle = feature?.__compat?.source_file.startsWith("css/");
  const has = (browser) => {
    const plain = [feature.__compat.support[browser]]
      .flat()
      .filter((entry) => entry.version_added && !entry.flags && !entry.prefix && !entry.alternative_name)
      .filter((entry) => !(entry.partial_implementation && isStyle)); // Chrome's `mask` long did nothing on HTML
    return plain.some((entry) => parseFloat(entry.version_added.replace("≤", "")) <= OLDEST[browser]);
  };
  const browsers = feature?.__compat ? Object.keys(OLDEST).filter((browser) => !has(browser)) : [];
  return browsers.map((browser) => `${browser} ${OLDEST[browser]}`);
}

// With no types to go by, a name passes if any of its meanings does.
function check(context, node, name, meanings) {
  const missing = meanings.filter(Boolean).map(lacking).sort((a, b) => a.length - b.length)[0];
  if (missing?.length) context.report({ node, message: `${name} is missing from ${missing.join(", ")}.` });
}

const kinds = { ...tables.api, ...tables.javascript.builtins };
const globalMeanings = (name) => [own(kinds, name), own(tables.api.Window, name)];

// What a member such as `.at` may mean. Rare kinds are left out: their members' names are everyday words.
const EVERYDAY = new RegExp(
  "^(Array|TypedArray|ArrayBuffer|String|Map|Set|Promise|Node|Element|HTML(Input|Button|Dialog|Canvas)?Element|" +
    "Document|Navigator|History|URL|URLSearchParams|Blob|Response|AbortSignal|CanvasRenderingContext2D)$",
);
const members = Map.groupBy(
  Object.entries(kinds).flatMap(([kind, table]) => Object.entries(table).map((member) => [kind, ...member])),
  ([, name]) => name,
);
function memberMeanings(name) {
  const found = members.get(name) ?? [];
  return found.some(([kind]) => EVERYDAY.test(kind)) ? found.map(([, , feature]) => feature) : [];
}

const scripts = (context) => ({
  Program(program) {
    const scope = context.sourceCode.getScope(program);
    const globals = scope.variables.filter((variable) => !variable.defs.length);
    for (const { identifier } of globals.flatMap((variable) => variable.references)) {
      const { name, parent } = identifier;
      if (parent.operator !== "typeof") check(context, identifier, name, globalMeanings(name));
    }
  },
  "MemberExpression[computed=false]"(node) {
    const { object, property, parent } = node;
    if (parent.optional || ["typeof", "??"].includes(parent.operator)) return; // it is tested before use
    const name = property.name;
    const kind = own(kinds, object.name);
    if (["window", "globalThis"].includes(object.name)) check(context, node, name, globalMeanings(name));
    else if (kind) check(context, node, `${object.name}.${name}`, [own(kind, `${name}_static`) ?? own(kind, name)]);
    else check(context, node, `.${name}`, memberMeanings(name));
  },
  StaticBlock: (node) =>
    check(context, node, "A static block", [tables.javascript.classes.static.initialization_blocks]),
  "Literal[regex.pattern=/\\(\\?<[=!]/]": (node) =>
    check(context, node, "Lookbehind", [tables.javascript.regular_expressions.lookbehind_assertion]),
  "Literal[value=/:has\\(/], TemplateElement[value.raw=/:has\\(/]": (node) =>
    check(context, node, ":has()", [tables.css.selectors.has]),
});

function styles(context) {
  const { css } = tables;
  const { harmless = [] } = context.options[0] ?? {};
  const functions = Object.assign({}, css.types.image, css.types.gradient, css.types.color, css.types);
  const units = [
    [/^dv/, css.types.length.viewport_percentage_units_dynamic],
    [/^sv/, css.types.length.viewport_percentage_units_small],
    [/^lv/, css.types.length.viewport_percentage_units_large],
    [/^cq/, css.types.length.container_query_length_units],
  ];
  // Something new may stand in @supports, or straight after a fallback for the same property.
  function checkStyle(node, name, feature) {
    const path = [...context.sourceCode.getAncestors(node), node];
    const at = path.findIndex((step) => step.type === "Declaration");
    const siblings = path[at - 1]?.children ?? [];
    const before = siblings[siblings.indexOf(path[at]) - 1];
    const property = path[at]?.property;
    if (name.startsWith(":-")) return; // a vendor's own, by intent
    if (path.some((step) => step.type === "Atrule" && step.name === "supports")) return;
    if (property && (harmless.includes(property) || [property, `-webkit-${property}`].includes(before?.property))) return;
    check(context, node, name, [feature]);
  }
  return {
    Atrule(node) {
      const standIn = /^@container main \(max-width: [\d.]+rem\) \{/; // assets/scripts/widths.js does this one
      if (!standIn.test(context.sourceCode.getText(node))) checkStyle(node, `@${node.name}`, own(css["at-rules"], node.name));
    },
    Declaration: (node) => checkStyle(node, node.property, own(css.properties, node.property)),
    "Declaration > Value > Identifier"(node) {
      const { property } = context.sourceCode.getAncestors(node).at(-2);
      checkStyle(node, `${property}: ${node.name}`, own(own(css.properties, property), node.name));
    },
    Function: (node) => checkStyle(node, `${node.name}()`, own(functions, node.name)),
    Dimension: (node) =>
      checkStyle(node, node.unit, units.find(([start]) => start.test(node.unit))?.[1] ?? own(css.types.length, node.unit)),
    "PseudoClassSelector, PseudoElementSelector": (node) =>
      checkStyle(node, `:${node.name}`, own(css.selectors, node.name)),
    "Rule Rule": (node) => checkStyle(node, "Nesting", css.selectors.nesting),
    FeatureRange: (node) => checkStyle(node, "A range", css["at-rules"].media.range_syntax),
  };
}

export default { rules: { scripts: { create: scripts }, styles: { meta: { schema: false }, create: styles } } };

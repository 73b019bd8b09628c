import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API } from "typescript/sync";

/** Parses TypeScript files, as a map from path to syntax tree. */
export function parseFiles(paths) {
  const compiler = new API();
  try {
    return new Map(paths.map((path) => [path, compiler.createSourceFile(path, readFileSync(path, "utf8")).sourceFile]));
  } finally {
    compiler.close();
  }
}

/** A node and everything below it. */
export function nodesIn(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void nodesIn(child, found));
  return found;
}

export const hasModifier = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind) ?? false;

/** The path that a relative specifier names. Any other specifier stays as it is. */
export const targetOf = (from, specifier) => (specifier.startsWith(".") ? join(dirname(from), specifier) : specifier);

/** Every import and re-export of a file, static or dynamic. `import { type A }` still loads its module, so it counts. */
export function importsOf(path, tree) {
  return nodesIn(tree).flatMap((node) => {
    const dynamic = node.kind === SyntaxKind.CallExpression && node.expression.kind === SyntaxKind.ImportKeyword;
    const inType = node.kind === SyntaxKind.ImportType;
    const specifier = (dynamic ? node.arguments[0] : inType ? node.argument.literal : node.moduleSpecifier)?.text;
    const typeOnly = inType || /^(?:import|export) type\b/.test(specifier ? node.getText() : "");
    return specifier ? [{ from: path, to: targetOf(path, specifier), typeOnly }] : [];
  });
}

import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { hasModifier, nodesIn, parseFiles, targetOf } from "./syntax.ts";

const namesOf = (statement) =>
  (statement.declarationList?.declarations ?? [statement]).flatMap(({ name }) => name?.text ?? []);

/** The names that a declaration refers to: types, base classes and `typeof` operands. */
function referencesIn(statement) {
  return nodesIn(statement).flatMap((node) => {
    const isBase = node.kind === SyntaxKind.ExpressionWithTypeArguments;
    const reference = node.typeName ?? node.exprName ?? (isBase ? node.expression : node.qualifier);
    return reference ? [{ name: reference.getText().split(".")[0], from: node.argument?.literal?.text }] : [];
  });
}

/** What each name in a declaration file stands for: statements of its own, or a name in another module. */
function scopeOf(path, tree) {
  const scope = { locals: new Map(), exports: new Map(), stars: [], globals: [] };
  for (const statement of tree.statements) {
    const from = statement.moduleSpecifier && targetOf(path, statement.moduleSpecifier.text);
    const link = ({ name, propertyName = name }) => [name.text, { from, name: propertyName.text }];
    if (statement.kind === SyntaxKind.ImportDeclaration) {
      const { name, namedBindings } = statement.importClause ?? {};
      for (const element of namedBindings?.elements ?? []) scope.locals.set(...link(element));
      if (name) scope.locals.set(name.text, { from, name: "default" });
      if (namedBindings?.name) scope.locals.set(namedBindings.name.text, { from, name: "*" });
    } else if (statement.kind === SyntaxKind.ExportDeclaration) {
      if (!statement.exportClause) scope.stars.push(from);
      for (const element of statement.exportClause?.elements ?? []) scope.exports.set(...link(element));
    } else if (statement.kind === SyntaxKind.ModuleDeclaration) {
      scope.globals.push({ name: statement.name.text, path, statements: [statement] });
    } else {
      for (const name of namesOf(statement)) {
        if (!scope.locals.has(name)) scope.locals.set(name, { name, path, statements: [] });
        scope.locals.get(name).statements.push(statement);
        if (hasModifier(statement, SyntaxKind.ExportKeyword)) scope.exports.set(name, { name });
      }
    }
  }
  return scope;
}

const print = ({ statements }) =>
  statements
    .map((statement) => statement.getText().replace(/^(?:export )?(?:declare )?/, ""))
    .join("\n")
    .replace(/^ *(?:#private|private (?!constructor).*);\n/gm, "")
    .replace(/import\("\.[^"]*"\)\./g, "")
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2));

/**
 * Describes a package's API from its declarations, emitted without comments into `folder`. `entries` maps each entry's
 * name to its file. A declaration is printed once, under the first entry that exports it, or else that reaches it.
 */
export function describeApi(folder, entries) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
  const trees = parseFiles(files.map((file) => join(folder, file)));
  const scopes = new Map([...trees].map(([path, tree]) => [path, scopeOf(path, tree)]));
  const scopeAt = (path) => scopes.get(path.replace(/(?:\.d)?\.[jt]s$/, ".d.ts"));

  function exportsOf(path) {
    const { exports, stars } = scopeAt(path);
    return new Map([
      ...stars.flatMap((star) => [...exportsOf(star)]),
      ...[...exports].map(([name, link]) => [name, { path, link }]),
    ]);
  }

  /** Follows a name to its declaration. A package's type stays a link, and a global one gives undefined. */
  function resolve(path, link) {
    if (link.from && !link.from.startsWith(folder)) return link;
    if (link.from) {
      const found = exportsOf(link.from).get(link.name);
      if (!found) throw new Error(`${relative(folder, link.from)} does not declare ${link.name}`);
      return resolve(found.path, found.link);
    }
    const local = scopeAt(path).locals.get(link.name);
    return local?.from ? resolve(path, local) : local;
  }

  const exported = Object.entries(entries).map(([entry, file]) => {
    const path = join(folder, file);
    const named = [...exportsOf(path)].map(([name, found]) => [name, resolve(found.path, found.link)]);
    return { entry, path, named: named.sort(([a], [b]) => (a < b ? -1 : 1)) };
  });
  const homes = new Map(exported.toReversed().flatMap(({ entry, named }) => named.map(([, found]) => [found, entry])));
  const seen = new Set(homes.keys());

  return exported
    .map(({ entry, path, named }) => {
      const own = named.map(([, found]) => found).filter((found) => homes.get(found) === entry);
      const reached = [];
      const foreign = new Set();
      const queue = [...own];
      const globals = [];
      const addGlobals = (file) => {
        const fresh = scopeAt(file).globals.filter((each) => !seen.has(each) && seen.add(each));
        for (const list of [globals, queue]) list.push(...fresh);
      };
      addGlobals(path);
      for (const declaration of queue) {
        addGlobals(declaration.path);
        for (const { name, from } of declaration.statements.flatMap(referencesIn)) {
          const found = resolve(declaration.path, { name, from: from && targetOf(declaration.path, from) });
          if (found?.from) foreign.add(`import type { ${found.name} } from "${found.from}";`);
          else if (found && !seen.has(found) && seen.add(found)) for (const list of [reached, queue]) list.push(found);
        }
      }
      const exportText = ([name, found]) => {
        const alias = name === found.name ? name : `${found.name} as ${name}`;
        if (homes.get(found) !== entry) return `export { ${alias} } from "${homes.get(found)}";`;
        return name === found.name ? `export ${print(found)}` : `${print(found)}\nexport { ${alias} };`;
      };
      return [
        `// ===== ${entry} =====`,
        ...[...foreign].sort(),
        ...named.map(exportText),
        ...globals.map((each) => `declare ${print(each)}`),
        ...(reached.length > 0 ? ["// Reachable, but exported by no entry:"] : []),
        ...reached.sort((a, b) => (a.name + print(a) < b.name + print(b) ? -1 : 1)).map(print),
      ].join("\n");
    })
    .join("\n\n");
}

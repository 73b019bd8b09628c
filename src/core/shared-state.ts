/**
 * State that every copy of the package in this process must agree on. There are several when it is loaded both as
 * ES modules and as CommonJS, or when a bundler gives each entry point its own.
 */
export function sharedState<State>(name: string, create: () => State): State {
  const scope = globalThis as Record<symbol, State | undefined>;
  const key = Symbol.for(`postern.${name}`);
  scope[key] ??= create();
  return scope[key];
}

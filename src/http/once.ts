/** Runs `work` once per request and key, however many checks the request meets. */
export type Once = <T>(request: Request, key: string, work: () => Promise<T>) => Promise<T>;

export function oncePerRequest(): Once {
  const results = new WeakMap<Request, Map<string, Promise<unknown>>>();
  return <T>(request: Request, key: string, work: () => Promise<T>): Promise<T> => {
    const known = results.get(request) ?? new Map<string, Promise<unknown>>();
    const result = known.get(key) ?? work();
    results.set(request, known.set(key, result));
    return result as Promise<T>;
  };
}

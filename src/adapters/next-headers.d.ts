// The little of Next.js that the adapter uses, so that building the library does not need it installed.
declare module "next/headers" {
  export function headers(): Promise<Iterable<[string, string]>>;
  export function cookies(): Promise<{ set(name: string, value: string, options: object): unknown }>;
}

// The little of Next.js that the adapter uses, so that building the library does not need it installed.
declare module "next/headers" {
  export interface CookieOptions {
    path?: string;
    maxAge?: number;
    httpOnly?: boolean;
    secure?: boolean;
    sameSite?: "lax" | "strict" | "none";
  }
  export function headers(): Promise<Iterable<[string, string]>>;
  export function cookies(): Promise<{ set(name: string, value: string, options: CookieOptions): unknown }>;
}

import { Hono } from "hono";
import type { Env, Services } from "../services.ts";

export async function consoleRoutes(_services: Services): Promise<Hono<Env>> {
  return new Hono<Env>();
}

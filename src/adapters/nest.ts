// Nest's decorators only write metadata. Writing it here keeps this entry loadable where Nest is not installed.
import type { NodeGuard, TemplateHelpers } from "../adapter-kit/index.ts";
import type { Awaitable, Gate, GuardOptions, RoutePolicy } from "../index.ts";
import type { GateSource } from "./deferred-gate.ts";
import { declaredRoutes, type HttpAdapter, mayRun, mount, platformGuard } from "./nest-platforms.ts";

/** What Postern uses of Nest's `ExecutionContext`. */
interface ExecutionContext {
  getType(): string;
  getClass(): object;
  getHandler(): object;
  getArgs(): unknown[];
}

// biome-ignore lint/suspicious/noExplicitAny: Nest's own types have `any` in these places, and accept nothing narrower.
type Any = any;

/** What Postern uses of Nest's `DynamicModule`. */
interface DynamicModule {
  module: typeof PosternModule;
  global: boolean;
  imports: Any[];
  providers: Any[];
  exports: Any[];
}

export interface PosternAsyncOptions<Request> {
  imports?: unknown[];
  inject?: unknown[];
  /** Gets what `inject` names, and gives the gate with the global policy. */
  useFactory(...injected: Any[]): Awaitable<{ gate: Gate } & GuardOptions<Request>>;
}

/** Nest loads reflect-metadata, which adds these. */
const metadata = Reflect as unknown as {
  getMetadata<Value>(key: string, target: object): Value | undefined;
  defineMetadata(key: string, value: unknown, target: object): void;
};

// Ours.
const GUARD_TOKEN = "postern: import PosternModule.forRoot()";
const POLICY = "postern:policy";
// Nest's, as @nestjs/common/constants has them.
const GUARDS = "__guards__";
const PARAMETERS = "design:paramtypes";
const PATH = "path";

const injectGuardInto = (target: object): void => metadata.defineMetadata(PARAMETERS, [GUARD_TOKEN], target);

/** Lets `only.paths` name a route as its controller does, whatever prefix and version lead to it. */
function applyGlobalPolicy(guard: NodeGuard<object>, context: ExecutionContext): Awaitable<boolean> {
  if (context.getType() !== "http") return true;
  const [request, response] = context.getArgs() as object[];
  // The policy has covered it already, by its whole path.
  if ((request as { captcha?: unknown }).captcha) return true;
  const pathsOf = (target: object): string[] => [metadata.getMetadata<string | string[]>(PATH, target) ?? ""].flat();
  const join = (...parts: string[]): string => `/${parts.join("/").split("/").filter(Boolean).join("/")}`;
  const routes = pathsOf(context.getClass()).flatMap((start) =>
    pathsOf(context.getHandler()).map((end) => join(start, end)),
  );
  declaredRoutes.set(request, routes);
  return mayRun(guard.handle, request, response);
}

/** Inject it for `html` and `needsChallenge`. `Request` is the platform's request. */
export abstract class PosternService<Request = Any> implements TemplateHelpers<Request> {
  abstract html: TemplateHelpers<Request>["html"];
  abstract needsChallenge: TemplateHelpers<Request>["needsChallenge"];
}

/** The guard that `@Protect()` adds. Given to `@UseGuards()` by itself, it applies the module's policy. */
export class PosternGuard {
  readonly #guard: NodeGuard<object>;
  readonly #routes = new Map<RoutePolicy<object> | undefined, NodeGuard<object>["handle"]>();

  /** For Nest to call. */
  constructor(guard: NodeGuard<object>) {
    this.#guard = guard;
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (context.getType() !== "http") throw new TypeError(`PosternGuard guards HTTP routes, not ${context.getType()}`);
    const policyOf = (target: object): RoutePolicy<object> | undefined => metadata.getMetadata(POLICY, target);
    const policy = policyOf(context.getHandler()) ?? policyOf(context.getClass());
    const decide = this.#routes.get(policy) ?? this.#guard.route(policy);
    this.#routes.set(policy, decide);
    const [request, response] = context.getArgs() as object[];
    return mayRun(decide, request, response);
  }
}

/**
 * Guards a route, or every route of a controller. A route's policy replaces its controller's. Without `PosternModule`
 * the app does not start.
 *
 * @example
 * ```ts
 * import { Protect } from "postern/nest";
 *
 * // Then write @ProtectLogin() above a route.
 * export const ProtectLogin = () => Protect({ action: "login", remember: 600 });
 * ```
 */
export function Protect<Request = Any>(policy: RoutePolicy<Request> = {}): ClassDecorator & MethodDecorator {
  return (target: object, _key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const decorated = descriptor?.value ?? target;
    injectGuardInto(PosternGuard);
    metadata.defineMetadata(POLICY, policy, decorated);
    metadata.defineMetadata(GUARDS, [...(metadata.getMetadata<[]>(GUARDS, decorated) ?? []), PosternGuard], decorated);
  };
}

/**
 * Import it once, in the root module. It serves the gate's routes and applies the global policy, on Express or Fastify.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { PosternModule } from "postern/nest";
 *
 * export const imports = [PosternModule.forRoot(() => createGate())];
 * ```
 */
export class PosternModule {
  readonly #guard: NodeGuard<object>;

  /** For Nest to call. */
  constructor(guard: NodeGuard<object>) {
    this.#guard = guard;
  }

  /** A function for `gate` is called when the app starts. A bad option stops the start. */
  static forRoot<Request = Any>(gate: GateSource, options: GuardOptions<Request> = {}): DynamicModule {
    const useFactory = () => ({ ...options, gate: typeof gate === "function" ? gate() : gate });
    return PosternModule.forRootAsync({ useFactory });
  }

  /** For a gate that needs other providers, such as `ConfigService`. */
  static forRootAsync<Request = Any>(setup: PosternAsyncOptions<Request>): DynamicModule {
    const { imports = [], inject, useFactory: settingsFrom } = setup;
    for (const target of [PosternModule, PosternGuard]) injectGuardInto(target);
    async function makeGuard(...injected: unknown[]): Promise<NodeGuard<object>> {
      const { gate, ...options } = await settingsFrom(...injected);
      return platformGuard(gate, options as GuardOptions<object>);
    }
    const fromGuard = (provide: unknown, make: (guard: NodeGuard<object>) => unknown): object => ({
      provide,
      inject: [GUARD_TOKEN],
      useFactory: make,
    });
    const providers = [
      { provide: GUARD_TOKEN, inject, useFactory: makeGuard },
      fromGuard(PosternService, (guard) => guard.helpers),
      fromGuard("APP_GUARD", (guard) => ({
        canActivate: (context: ExecutionContext) => applyGlobalPolicy(guard, context),
      })),
    ];
    return { module: PosternModule, global: true, imports, providers, exports: [GUARD_TOKEN, PosternService] };
  }

  /** For Nest to call. */
  configure(consumer: object): void {
    mount((consumer as { getHttpAdapter(): HttpAdapter }).getHttpAdapter(), this.#guard.handle);
  }
}

import { applyDecision, nodeGuard } from "postern/adapter";

export function postern(gate, options = {}) {
  const guard = nodeGuard(gate, options, (ctx) => ({
    message: ctx.req,
    path: ctx.path,
    target: ctx.originalUrl,
    protocol: ctx.protocol,
    host: ctx.host,
    parsed: () => ctx.request.body,
  }));
  const middleware = (decide) => async (ctx, next) => {
    const { verdict, cookie, response } = (await decide(ctx, ctx.res)) ?? {};
    if (verdict) ctx.state.captcha = verdict;
    if (await applyDecision(ctx.res, { cookie, response })) await next();
    else ctx.respond = false;
  };
  return Object.assign(middleware(guard.handle), guard.helpers, {
    protect: (policy) => middleware(guard.route(policy)),
  });
}

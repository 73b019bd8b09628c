import type { NextFunction, Request, Response } from "express";
import { applyDecision, type NodeGuard, type NodeView, uploadPlaceholder } from "../adapter-kit/index.ts";

/** Generic, so that the handlers after it keep the types of their route's parameters. */
export type ExpressMiddleware = <Params>(req: Request<Params>, res: Response, next: NextFunction) => void;

interface Upload {
  fieldname: string;
  size: number;
}

function parsedBody(req: Request): unknown {
  // The parsers of Express 4, which alone has `req.param`, leave `{}` for a body that they pass over.
  const passedOver = "param" in req && !("_body" in req) && req.body?.constructor === Object;
  if (passedOver && Object.keys(req.body).length === 0) return undefined;
  // Where multer leaves uploads.
  const { file, files } = req as { file?: Upload; files?: Record<string, Upload | Upload[]> };
  const uploads = [file ?? [], ...Object.values(files ?? {})].flat().filter((upload) => upload.fieldname);
  if (uploads.length === 0) return req.body;
  return {
    ...req.body,
    ...Object.fromEntries(uploads.map(({ fieldname, size }) => [fieldname, uploadPlaceholder(size)])),
  };
}

export function viewOf(req: Request): NodeView {
  // `hostname` follows "trust proxy", but drops the port.
  const forwarded = req.get("x-forwarded-host")?.split(",", 1)[0].trim();
  return {
    message: req,
    path: req.baseUrl + req.path,
    target: req.originalUrl,
    protocol: req.protocol,
    host: forwarded && forwarded.replace(/:\d+$/, "") === req.hostname ? forwarded : undefined,
    parsed: () => parsedBody(req),
  };
}

export function middleware(decide: NodeGuard<Request>["handle"]): ExpressMiddleware {
  async function mayRun(req: Request, res: Response): Promise<boolean> {
    const decision = (await decide(req, res)) ?? {};
    if (decision.verdict) req.captcha = decision.verdict;
    return applyDecision(res, decision);
  }
  return (req, res, next) => {
    mayRun(req as Request, res).then(
      (proceed) => proceed && next(),
      // Express takes nothing, or "route", as leave to go on.
      (cause) => next(cause && typeof cause === "object" ? cause : new Error("The CAPTCHA check failed", { cause })),
    );
  };
}

import type { NextFunction, Request, Response } from "express";
import type { GuardOptions, RequestVerdict, RoutePolicy } from "../guard/types.ts";
import type { Gate } from "../http/gate.ts";
import { nodeAdapter } from "./node-http.ts";
import { type NodeView, uploadMark } from "./node-request.ts";
import type { TemplateHelpers } from "./templates.ts";

declare global {
  namespace Express {
    interface Request {
      /** Postern's verdict. Absent if no policy covers the request. */
      captcha?: RequestVerdict;
    }
  }
}

/** Generic, so that the handlers after it keep the types of their route's parameters. */
export type ExpressMiddleware = <Params>(req: Request<Params>, res: Response, next: NextFunction) => void;

/** Give it to `app.use`: it serves the gate's routes and applies the global policy. */
export interface ExpressCaptcha extends ExpressMiddleware, TemplateHelpers<Request> {
  /** Middleware that guards one route. Throws on a bad option. */
  protect(policy?: RoutePolicy<Request>): ExpressMiddleware;
}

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
  return { ...req.body, ...Object.fromEntries(uploads.map(({ fieldname, size }) => [fieldname, uploadMark(size)])) };
}

function viewOf(req: Request): NodeView {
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

/** Postern for Express 4 and 5. Throws on a bad option. */
export function postern(gate: Gate, options: GuardOptions<Request> = {}): ExpressCaptcha {
  return nodeAdapter<Request, ExpressMiddleware>(gate, options, viewOf, (step) => (req, res, next) => {
    step(req as Request, res).then(
      (proceed) => proceed && next(),
      // Express takes nothing, or "route", as leave to go on.
      (cause) => next(cause && typeof cause === "object" ? cause : new Error("The CAPTCHA check failed", { cause })),
    );
  });
}

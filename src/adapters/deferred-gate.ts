import type { Gate } from "../index.ts";

/** A gate, or a function that makes one at the first request. With a function, a build needs no secret. */
export type GateSource = Gate | (() => Gate);

/** Runs `make` once: now if the gate exists, so that a bad option throws early, and otherwise at first use. */
export type WhenNeeded = <T>(make: (gate: Gate) => T) => () => T;

export function deferGate(source: GateSource): WhenNeeded {
  let gate: Gate | undefined;
  return <T>(make: (gate: Gate) => T) => {
    let made = typeof source === "function" ? undefined : make(source);
    return () => {
      gate ??= typeof source === "function" ? source() : source;
      made ??= make(gate);
      return made;
    };
  };
}

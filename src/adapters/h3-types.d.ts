// The interface that the adapter adds to, so that building the library does not need h3 installed.
declare module "h3" {
  interface H3EventContext {}
}

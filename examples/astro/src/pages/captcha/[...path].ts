// The middleware answers here. Astro runs it only for an address that has a route, unless the 404 page is dynamic.
export const prerender = false;
export const ALL = () => new Response(null, { status: 404 });

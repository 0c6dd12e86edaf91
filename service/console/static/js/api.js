// Calls to the service's own API. The sign-in cookie goes with them.

export class Refusal extends Error {
  constructor(detail, status = 0) {
    super(detail);
    this.status = status;
  }
}

/** A file is sent as it is, and anything else as JSON. */
export async function call(method, address, body, conditions = {}) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const headers = {
    Accept: "application/json",
    "Content-Type": isJson ? "application/json" : "application/octet-stream",
    ...conditions,
  };
  let reply;
  try {
    reply = await fetch(address, { method, headers, body: isJson ? JSON.stringify(body) : body });
  } catch {
    throw new Refusal(
      "The service did not answer. Check the connection, reload to see what was stored, and try again.",
    );
  }
  const content = await reply.json().catch(() => null);
  if (reply.ok) return content;
  if (reply.status === 401) throw new Refusal("You are no longer signed in. Reload the page to sign in again.", 401);
  throw new Refusal(
    content?.detail ?? `The service answered with the status ${reply.status}. Try again.`,
    reply.status,
  );
}

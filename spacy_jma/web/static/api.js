// Calls to the JSON API. A failure is an Error whose message is fit to show.

export async function call(route, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const options = body ? { method: "POST", headers, body: JSON.stringify(body), signal } : {};
  let response;
  try {
    response = await fetch(`api/${route}`, options);
  } catch (error) {
    throw signal?.aborted ? error : new Error("The server does not answer. Is jma serve running?");
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The server failed with the status ${response.status}.`);
}

let nWaiting = 0;

async function whileBusy(promise) {
  document.body.ariaBusy = ++nWaiting > 0;
  try {
    return await promise;
  } finally {
    document.body.ariaBusy = --nWaiting > 0;
  }
}

/** Returns a caller of one route. A call that a later one overtakes gives null. */
export function latestOnly(route) {
  let controller, last;
  return async (body) => {
    controller?.abort();
    const { signal } = (controller = new AbortController());
    const question = JSON.stringify(body);
    try {
      if (last?.question !== question) {
        const answer = call(route, body, signal).then((response) => response.json());
        last = { question, answer: await whileBusy(answer) };
      }
      return last.answer;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  };
}

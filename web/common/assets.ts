/** What the build has packed into the page: gzip, in base64, in the element with that id. */
export async function unpack(id: string): Promise<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(document.getElementById(id)?.textContent ?? ""), letter => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const scripts = new Map<string, Promise<string>>();

export async function startWorker(id: string): Promise<Worker> {
  const address =
    scripts.get(id) ?? unpack(id).then(code => URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  scripts.set(id, address);
  return new Worker(await address);
}

/** Lays out the DOT that it is sent. A large graph can take minutes, so this is a worker of its own. */
import { instance } from "@viz-js/viz";

export type Drawing = { svg: string } | { error: string };

self.onmessage = async ({ data: dot }: MessageEvent<string>) => {
  const font = { fontname: "Helvetica", fontsize: 11 };
  let drawing: Drawing;
  try {
    const graphAttributes = { bgcolor: "transparent", ranksep: 0.3, nodesep: 0.2 };
    const settings = {
      format: "svg",
      graphAttributes,
      nodeAttributes: { ...font, margin: "0.2,0.06" },
      edgeAttributes: { ...font, arrowsize: 0.7 },
    };
    drawing = { svg: (await instance()).renderString(dot, settings) };
  } catch (error) {
    drawing = { error: String(error) };
  }
  postMessage(drawing);
};

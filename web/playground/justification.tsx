/** Why a model is one: as a tree, and as Graphviz's picture. Both lead to the lines of the source. */
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { WhyEdge, WhyNode } from "../binding/justid";
import { startWorker } from "../common/assets";
import { download, plural } from "../common/text";
import { Notice, Place, type Reveal } from "../common/widgets";
import type { Justification } from "../solver/inferences";
import type { Drawing } from "./graphviz-worker";
import { Tabs } from "./tabs";

/** A graph of more nodes starts folded, and is drawn only on request. */
const SMALL_GRAPH = 150;
const BRANCHES_AT_ONCE = 100;

interface Props {
  justification: Justification;
  reveal: Reveal;
}

interface Tree {
  nodes: WhyNode[];
  edgesFrom: WhyEdge[][];
  /** The edge by which each node is first reached. Only there does it start unfolded. */
  firstEdges: Map<string, WhyEdge>;
  reveal: Reveal;
}

function treeOf({ nodes, edges }: Justification, reveal: Reveal): Tree {
  const tree: Tree = { nodes, edgesFrom: nodes.map(() => []), firstEdges: new Map(), reveal };
  for (const edge of edges) tree.edgesFrom[Number(edge.from)]?.push(edge);
  for (const stack = tree.edgesFrom[0]?.toReversed() ?? []; stack.length; ) {
    const edge = stack.pop() as WhyEdge;
    if (tree.firstEdges.has(edge.to)) continue;
    tree.firstEdges.set(edge.to, edge);
    for (const next of tree.edgesFrom[Number(edge.to)]?.toReversed() ?? []) stack.push(next);
  }
  return tree;
}

function Label({ node, loops, reveal }: { node: WhyNode; loops: boolean; reveal: Reveal }): VNode {
  return (
    <span>
      {node.reading && <span class="reading">{node.reading} </span>}
      {node.kind === "theory" ? <strong>The theory holds</strong> : <code class={node.kind}>{node.text}</code>}
      {node.binding && <span class="muted"> with {node.binding}</span>}
      {node.kind === "chosen" && <span class="tag">chosen</span>}
      {node.kind === "rule" && node.fails === "1" && <span class="tag">does not apply</span>}
      {loops && <span class="tag">loop</span>} <Place at={node} reveal={reveal} />
    </span>
  );
}

function Branch({ tree, edge }: { tree: Tree; edge?: WhyEdge }): VNode | null {
  const position = Number(edge?.to ?? 0);
  const node = tree.nodes[position];
  const [isOpen, setOpen] = useState(
    !edge || (tree.nodes.length <= SMALL_GRAPH && tree.firstEdges.get(edge.to) === edge),
  );
  const [most, setMost] = useState(BRANCHES_AT_ONCE);
  const loops = edge?.loops === "1";
  const edges = loops ? [] : (tree.edgesFrom[position] ?? []);
  if (!node) return null;
  return (
    <li>
      <div class="branch">
        {edges.length ? (
          <button
            type="button"
            class="link fold"
            aria-expanded={isOpen}
            aria-label={`Reasons for ${node.text}`}
            onClick={() => setOpen(!isOpen)}
          >
            {isOpen ? "▾" : "▸"}
          </button>
        ) : (
          <span class="fold" />
        )}
        <Label node={node} loops={loops} reveal={tree.reveal} />
      </div>
      {isOpen && edges.length > 0 && (
        <ul>
          {edges.slice(0, most).map((next, at) => (
            <Branch key={at} tree={tree} edge={next} />
          ))}
          {edges.length > most && (
            <li>
              <button type="button" class="link" onClick={() => setMost(most + BRANCHES_AT_ONCE)}>
                Show more of {edges.length.toLocaleString("en")}
              </button>
            </li>
          )}
        </ul>
      )}
    </li>
  );
}

/** Graphviz titles each node with its name in the DOT, which is n and its position. */
function linkNodes(picture: Element, { justification, reveal }: Props): void {
  for (const shape of picture.querySelectorAll<SVGGElement>("g.node")) {
    const node = justification.nodes[Number(shape.querySelector("title")?.textContent?.slice(1))];
    shape.classList.add(node?.kind ?? "node");
    if (!node?.line) continue;
    const show = (): void => reveal(node.file, Number(node.line));
    shape.setAttribute("role", "link");
    shape.setAttribute("tabindex", "0");
    shape.onclick = show;
    shape.onkeydown = event => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      show();
    };
  }
  for (const title of picture.querySelectorAll("title")) title.remove();
}

function Picture(props: Props): VNode {
  const { nodes, dot } = props.justification;
  const holder = useRef<HTMLDivElement>(null);
  const [isWanted, setWanted] = useState(nodes.length <= SMALL_GRAPH);
  const [isFitted, setFitted] = useState(true);
  const [drawing, setDrawing] = useState<Drawing>();
  useEffect(() => {
    const started = isWanted ? startWorker("graphviz") : undefined;
    started?.then(worker => {
      worker.onmessage = ({ data }: MessageEvent<Drawing>) => setDrawing(data);
      worker.onerror = event => setDrawing({ error: event.message });
      worker.postMessage(dot);
    });
    return () => void started?.then(worker => worker.terminate());
  }, [dot, isWanted]);
  useEffect(() => {
    if (!drawing || !("svg" in drawing)) return;
    const picture = new DOMParser().parseFromString(drawing.svg, "image/svg+xml").documentElement;
    holder.current?.replaceChildren(picture);
    linkNodes(picture, props);
  }, [drawing]);
  return (
    <>
      <div class="actions">
        {!drawing && (
          <button type="button" onClick={() => setWanted(!isWanted)}>
            {isWanted ? "Stop drawing" : `Draw all ${plural(nodes.length, "node")}`}
          </button>
        )}
        {drawing && (
          <label>
            <input type="checkbox" checked={isFitted} onChange={() => setFitted(!isFitted)} /> Fit the width
          </label>
        )}
        <button type="button" class="link" onClick={() => download("why.dot", "text/vnd.graphviz", dot)}>
          Download DOT
        </button>
      </div>
      {drawing && "error" in drawing && <Notice tone="bad">The picture could not be drawn: {drawing.error}</Notice>}
      <div class={isFitted ? "scroller picture fitted" : "scroller picture"} ref={holder} />
    </>
  );
}

const VIEWS = ["Tree", "Picture"] as const;

export function JustificationView(props: Props & { position: number }): VNode {
  const { justification, reveal } = props;
  const [view, setView] = useState<(typeof VIEWS)[number]>("Tree");
  const tree = useMemo(() => treeOf(justification, reveal), [justification, reveal]);
  return (
    <section class="card model">
      <div class="actions">
        <h2>Why model {props.position + 1} is a model</h2>
        <Tabs label="View" names={VIEWS} current={view} onPick={name => setView(name)} />
      </div>
      {view === "Tree" ? (
        <ul class="tree">
          <Branch tree={tree} />
        </ul>
      ) : (
        <Picture {...props} />
      )}
    </section>
  );
}

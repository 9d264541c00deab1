import type { VNode } from "preact";

interface Props<Name extends string> {
  label: string;
  names: readonly Name[];
  current: Name;
  onPick(name: Name): void;
}

/** One stop for Tab, with the arrow keys between its tabs. */
export function Tabs<Name extends string>({ label, names, current, onPick }: Props<Name>): VNode {
  const step = (event: KeyboardEvent, list: HTMLElement): void => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const at = (names.indexOf(current) + (move ?? 0) + names.length) % names.length;
    if (!move) return;
    onPick(names[at] ?? current);
    list.querySelectorAll("button")[at]?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={event => step(event, event.currentTarget)}>
      {names.map(name => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onPick(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

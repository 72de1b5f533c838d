export type Content = Node | string | false | undefined;

/** Strings become text nodes, which is what keeps a name from being markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...content.filter((one) => one !== false && one !== undefined));
  return made;
}

export function styled<Made extends HTMLElement>(made: Made, properties: Record<string, string>): Made {
  for (const [name, value] of Object.entries(properties)) made.style.setProperty(name, value);
  return made;
}

export function titled<Made extends HTMLElement>(made: Made, title: string): Made {
  made.title = title;
  return made;
}

export function button(className: string, onClick: () => void, ...content: Content[]): HTMLButtonElement {
  const made = element("button", className, ...content);
  made.addEventListener("click", onClick);
  return made;
}

export const percent = (share: number): string => `${share * 100}%`;

/** A titled part of the page, with its controls beside the title. */
export function panel(id: string, title: string, controls: Content[], ...content: Content[]): HTMLElement {
  const head = element("header", "", element("h2", "", title), element("div", "controls", ...controls));
  return Object.assign(element("section", "panel", head, ...content), { id });
}

/** Buttons of which one is pressed. The first is chosen at once. */
export function switcher<Choice>(choices: [label: string, Choice][], choose: (choice: Choice) => void): HTMLElement {
  const press = (pressed: number): void => {
    for (const [at, one] of buttons.entries()) one.setAttribute("aria-pressed", String(at === pressed));
    choose(choices[pressed][1]);
  };
  const buttons = choices.map(([label], at) => button("", () => press(at), label));
  press(0);
  return element("div", "switcher", ...buttons);
}

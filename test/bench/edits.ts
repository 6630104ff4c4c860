// Seeded edits of the kinds that people type. They find their places by the shape of a line.
const STATEMENT = /(?<=[;{]\n)(?: {8,}|\t{2,})(?=const |let |return\b|if \(|this\.\w+ = )/g;
const METHOD =
  /(?<=(?:\n(?: {4}|\t)\}\n\n|\*\/\n))(?: {2,4}|\t)(?=(?:private |public |async )*(?!if|for|while)\w+\(.*\{\n)/g;
const ADDED = /^ *(?:const|if \(|setTimeout).*\badded\d+\b.*\n/gm;
/** The rest are inside function bodies. */
const SHARE_OF_MEMBERS = 0.15;
const SHARE_OF_DELETIONS = 0.25;

export interface Edit {
  readonly kind: 'body' | 'member';
  readonly text: string;
}

/** Numbers from 0 up to 1, by the Lehmer generator. */
export function randomFrom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function pick<T>(items: readonly T[], random: () => number): T {
  return items[Math.floor(random() * items.length)];
}

export function isEditable(text: string): boolean {
  return /\bclass /.test(text) && text.search(STATEMENT) >= 0 && text.search(METHOD) >= 0;
}

export function editOf(text: string, number: number, random: () => number): Edit {
  const name = `added${number}`;
  const insert = (places: RegExp, code: string) => {
    const { index, 0: indent } = pick([...text.matchAll(places)], random);
    return `${text.slice(0, index)}${indent}${code}\n${text.slice(index)}`;
  };
  const choice = random();
  if (choice < SHARE_OF_MEMBERS) {
    const members = [`${name} = 0;`, `${name}(value: number): number { return value + 1; }`];
    return { kind: 'member', text: insert(METHOD, `/** New. */ ${pick(members, random)} /** Old. */`) };
  }
  const earlier = [...text.matchAll(ADDED)];
  if (choice > 1 - SHARE_OF_DELETIONS && earlier.length > 0) {
    const { index, 0: line } = pick(earlier, random);
    return { kind: 'body', text: text.slice(0, index) + text.slice(index + line.length) };
  }
  const statements = [
    `const ${name} = Math.max(${number}, Date.now());`,
    `if (Date.now() < ${number}) console.log('${name}');`,
    `const ${name} = () => {}; window.addEventListener('resize', ${name});`,
    `setTimeout(() => console.log('${name}'), ${number});`,
  ];
  return { kind: 'body', text: insert(STATEMENT, pick(statements, random)) };
}

// Decides whether what was typed in a blank is right. accepted.py names the form of each blank.

// Full-width digits, capitals and the several kinds of minus sign make no difference.
const plain = text => text.normalize("NFKC").toLowerCase().replace(/[−–—]/g, "-").trim();
const squeezed = text => plain(text).replace(/\s/g, "");
const same = (items, others) => items.join(" ") === others.join(" ");

// Reads 2.25, 2,25, 9/4 or 2 1/4. Anything else gives NaN.
function numberIn(text) {
  const decimal = plain(text).replace(",", ".").replace(/^([-+])\s+/, "$1");
  if (/^[-+]?(\d+\.?\d*|\.\d+)$/.test(decimal)) return Number(decimal);
  const [, sign, whole, above, below] = decimal.match(/^([-+]?)(?:(\d+)\s+)?(\d+\.?\d*)\s*\/\s*(\d+)$/) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(whole ?? 0) + above / below);
}

// The words and numbers of a list. Where every right word is one letter, they need no gaps.
function itemsIn(text, right) {
  const items = /\p{L}{2}/u.test(right.join(" ")) ? /\p{L}+|-?\d+(\.\d+)?/gu : /\p{L}|-?\d+(\.\d+)?/gu;
  return plain(text).replace(/\band\b|ε/g, " ").match(items) ?? [];
}

// In a list with commas, a space may stand between two items or inside one. So try both.
function readings(text, right) {
  return (/[,;]/.test(text) ? [text, squeezed(text)] : [text]).map(each => itemsIn(each, right));
}

const RULES = {
  number(text, right, blank) {
    const places = plain(text).match(/^[^/]*[.,](\d+)$/)?.[1].length ?? 0;
    const rounding = places >= 3 ? 0.5 / 10 ** places : 0;
    return Math.abs(numberIn(text) - right) <= Math.max(blank.within ?? 0, rounding) + 1e-9;
  },
  choice: (text, right) => text === right,
  text: (text, right) => squeezed(text).replace(/,/g, "") === squeezed(right),
  list: (text, right) => readings(text, right).some(items => same(items, itemsIn(right.join(" "), right))),
  set: (text, right) => readings(text, right).some(items => same(items.sort(), itemsIn(right.join(" "), right).sort())),
  code(text, right) {
    const lengths = words => words.map(word => word.length).sort();
    return readings(text, right).some(words =>
      same(lengths(words), lengths(right)) &&
      words.every((word, n) => /^[01]+$/.test(word) && !words.some((other, m) => m !== n && other.startsWith(word))));
  },
};

// Whether each blank of a part is right. With ties, all are compared with the nearest right answer.
function marksOf(blanks, texts) {
  const against = answer => blanks.map((blank, n) => RULES[blank.form](texts[n], blank.right[answer], blank));
  const score = marks => marks.filter(Boolean).length;
  return blanks[0].right.map((_, answer) => against(answer)).reduce((a, b) => score(b) > score(a) ? b : a);
}

/** Those of a document's first screen. */
const FONTS = { '--font': ['12px', '13px', '600 14px', '600 12px'], '--mono': ['12px', '12.5px', '13px', 'italic 13px', '600 12.5px', '600 14px'] };

/** A page stands still while the system finds it each font in each size. That is best done while it has nothing to show. */
export function findFontsAhead() {
  const [style, canvas] = [getComputedStyle(document.body), document.createElement('canvas').getContext('2d')];
  if (!canvas) return;
  for (const [family, sizes] of Object.entries(FONTS)) {
    for (const size of sizes) {
      canvas.font = `${size} ${style.getPropertyValue(family)}`;
      canvas.measureText('a');
    }
  }
}

/** Copies figures from the page onto a canvas, as they are laid out: boxes, axes, words and marks. */
import { zoomOf } from "../use-size.ts";

const LEFT_OUT = ".save-buttons, .enlarge, .tooltip, .crosshair, .hover-ring, .figure-actions, input, select";

function paintBox(context: CanvasRenderingContext2D, element: Element, style: CSSStyleDeclaration): void {
  const { x, y, width, height } = element.getBoundingClientRect();
  const stops = style.backgroundImage.match(/rgba?\([^)]*\)/g) ?? [];
  const ramp = context.createLinearGradient(x, 0, x + width, 0);
  for (const [index, stop] of stops.entries()) ramp.addColorStop(index / Math.max(stops.length - 1, 1), stop);
  context.beginPath();
  context.roundRect(x, y, width, height, Math.min(Number.parseFloat(style.borderTopLeftRadius), height / 2));
  context.fillStyle = stops.length > 0 ? ramp : style.backgroundColor;
  context.fill();
  if (style.borderTopStyle === "none") return;
  context.strokeStyle = style.borderTopColor;
  context.setLineDash(style.borderTopStyle === "dashed" ? [4, 3] : []);
  context.lineWidth = Number.parseFloat(style.borderTopWidth);
  // A legend's line is a top border alone.
  if (style.borderBottomStyle === "none") context.stroke(new Path2D(`M${x},${y + context.lineWidth / 2}h${width}`));
  else context.stroke();
}

function paintWords(context: CanvasRenderingContext2D, text: Text, parent: Element): void {
  const { fontWeight, fontSize, fontFamily, color, fill } = getComputedStyle(parent);
  context.font = `${fontWeight} ${Number.parseFloat(fontSize) * zoomOf(parent)}px ${fontFamily}`;
  context.fillStyle = parent instanceof SVGElement ? fill : color;
  const range = new Range();
  // Word by word, since a line may wrap anywhere.
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { x, y, width } = range.getBoundingClientRect();
    context.fillText(word, x, y + context.measureText(word).fontBoundingBoxAscent, width);
  }
}

function paint(context: CanvasRenderingContext2D, element: Element): void {
  if (element.matches(LEFT_OUT)) return;
  const style = getComputedStyle(element);
  if (style.display === "none") return;
  const { x, y, width, height } = element.getBoundingClientRect();
  context.save();
  context.globalAlpha *= Number(style.opacity);
  if (element instanceof HTMLCanvasElement) context.drawImage(element, x, y, width, height);
  else if (element instanceof SVGLineElement) {
    context.fillStyle = style.stroke;
    context.fillRect(x, y, Math.max(width, 1), Math.max(height, 1));
  } else if (element instanceof HTMLElement) paintBox(context, element, style);
  if (element instanceof HTMLElement && style.overflow !== "visible") context.clip();
  for (const child of element.childNodes) {
    if (child instanceof Text) paintWords(context, child, element);
    else if (child instanceof Element) paint(context, child);
  }
  context.restore();
}

export function paintElement(element: Element, canvas: HTMLCanvasElement, sharpness: number): void {
  const { x, y, width, height } = element.getBoundingClientRect();
  // Video encoders want even sizes.
  [canvas.width, canvas.height] = [width, height].map((length) => 2 * Math.ceil((length * sharpness) / 2));
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.fillStyle = getComputedStyle(document.body).backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(sharpness, sharpness);
  context.translate(-x, -y);
  paint(context, element);
}

// Making a scene fit its screen. deck.css gives the sizes that we wish for, and this file takes back what does not fit.
import { IN_NOTEBOOK } from "./link.js";

/** A story needs so much of the first screen. With less, as under zoom, it takes a whole screen further down. */
const LEAST_HEIGHT_PX = 420;
/** JupyterLab's menus, tabs and status bar. */
const LAB_BARS_PX = 150;

/**
 * Set a CSS factor to the largest value at which the element does not overflow, or else to the least.
 * It only ever falls, so that the text keeps its size from beat to beat. `forgetFit` lets it rise again.
 * @param {HTMLElement} element
 * @param {string} factor
 * @param {number} least
 * @param {number} most
 */
function shrinkToFit(element, factor, least, most) {
  /** @param {number} value */
  const fits = (value) => {
    element.style.setProperty(factor, String(value));
    return element.scrollHeight <= element.clientHeight && element.scrollWidth <= element.clientWidth;
  };
  let [low, high] = [least, Number(element.style.getPropertyValue(factor) || most)];
  if (fits(high)) return;
  while (high - low > 0.02) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  fits(low);
}

/**
 * Cards grow into the room that they have. Only if they are at their smallest does all the text give way.
 * What overflows even then can be scrolled.
 * @param {HTMLElement} element A slide, or what lies over it.
 */
export function fitText(element) {
  // A scroll bar would narrow the text, and so keep itself needed.
  element.style.overflow = "hidden";
  if (element.querySelector(".ccs-card")) shrinkToFit(element, "--cards", 0.9, 1.35);
  shrinkToFit(element, "--fit", 0.6, 1);
  element.style.overflow = "";
}

/** @param {HTMLElement} element */
export function forgetFit(element) {
  for (const factor of ["--cards", "--fit"]) element.style.removeProperty(factor);
}

/**
 * Tell the styles how much of the window lies above the deck, and how far the reader has zoomed in.
 * @param {HTMLElement} deck
 * @param {HTMLElement[]} parts Those whose text must fit.
 */
export function keepFitted(deck, parts) {
  const place = () => {
    const offset = deck.getBoundingClientRect().top + scrollY;
    const above = IN_NOTEBOOK ? LAB_BARS_PX : innerHeight - offset >= LEAST_HEIGHT_PX ? offset : 0;
    if (!deck.matches(".presenting")) deck.style.setProperty("--above", `${above}px`);
    // Zoom narrows the page in CSS pixels, but not the window. Firefox narrows both, so there this stays 1.
    deck.style.setProperty("--zoom", String(self === top ? outerWidth / innerWidth : 1));
  };
  const refit = () => {
    place();
    for (const part of parts) {
      forgetFit(part);
      fitText(part);
    }
  };
  // An observer that changes the size of what it observes must wait for the next frame.
  const observer = new ResizeObserver(() => requestAnimationFrame(refit));
  observer.observe(deck);
  if (!IN_NOTEBOOK) observer.observe(document.documentElement);
}

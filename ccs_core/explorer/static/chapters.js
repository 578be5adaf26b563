// A tour's shape: its title screen, its outline, and the chapters by which the track and the list are grouped.
import { make } from "./dom.js";

/**
 * @typedef {{title: string, name: string, heading?: string, byline?: string, stops: (Omit<Stop, "scene"> & {scene?: string})[]}} Tour
 * @typedef {{page?: string, name?: string, chapter?: string, minutes?: number, guest?: boolean, front?: () => HTMLElement,
 *   scene?: any, panel?: object, problem?: string}} Stop A place in a deck. It gains a `scene`, a `panel` or a `problem` when its lesson comes.
 * @typedef {{stops: Stop[], stop: Stop, beat: number, tour: Tour | null, [more: string]: any}} Deck What deck.js gives the modules below it.
 */
/** @typedef {{name: string, number: number, first: number, stops: Stop[], minutes: number}} Chapter */

/** @param {Stop[]} stops */
export function minutesOf(stops) {
  return stops.reduce((sum, { minutes }) => sum + (minutes ?? 0), 0);
}

/**
 * Runs of stops that share a chapter. `first` is the place of a run's first stop. A run with no name has the number 0.
 * @param {Stop[]} stops
 */
function chaptersOf(stops) {
  /** @type {Chapter[]} */
  const chapters = [];
  let count = 0;
  stops.forEach((stop, first) => {
    const name = stop.chapter ?? "";
    if (chapters.at(-1)?.name !== name) chapters.push({ name, number: name ? ++count : 0, first, stops: [], minutes: 0 });
    chapters.at(-1)?.stops.push(stop);
  });
  return chapters.map((chapter) => ({ ...chapter, minutes: minutesOf(chapter.stops) }));
}

/**
 * Such as "Chapter 2: Contests can fail". A stop outside any chapter has the tour's title.
 * @param {Deck} deck
 * @param {Stop} stop
 */
export function chapterLabel({ stops, tour, home }, stop) {
  if (home) return "A proof, as an aside";
  if (stop.guest) return "An aside, which is not part of this tour";
  const chapter = chaptersOf(stops).find((each) => each.stops.includes(stop));
  return chapter?.name ? `Chapter ${chapter.number}: ${chapter.name}` : (tour?.title ?? "");
}

/** @param {number} minutes */
function inMinutes(minutes) {
  return minutes ? `${Number(minutes.toFixed(1))} min` : "";
}

/**
 * A tour's stops, after its title screen and its outline if it has them.
 * These two stand in for scenes of one empty beat, and `front` makes what they show.
 * @param {Tour} tour
 * @returns {Stop[]}
 */
export function stopsOf(tour) {
  const stops = tour.stops.map(({ scene, ...rest }) => ({ ...rest, name: scene }));
  if (!tour.heading) return stops;
  /**
   * @param {string} name
   * @param {string} title
   * @param {() => HTMLElement[]} content
   */
  const screen = (name, title, content) => {
    const spec = { name, title, text: "", rule: "", controls: {} };
    const beats = [{ caption: "", cards: [], table: [], guesses: [] }];
    const front = () => make("div", { className: `ccs-front ccs-${name}` }, ...content());
    return { name, front, scene: { spec, beats, values: {}, settled: {}, done: true, problem: "", load() {} } };
  };
  const title = screen("title", tour.heading, () => [
    make("div", {}, make("h2", {}, tour.heading ?? ""), make("p", {}, tour.byline ?? "")),
    make("div", { className: "ccs-join" }),
  ]);
  const chapters = chaptersOf(stops).filter(({ name }) => name);
  /** @param {Chapter} chapter */
  const line = ({ number, name, minutes }) =>
    make("li", {}, make("b", {}, String(number)), make("span", {}, name), make("small", {}, inMinutes(minutes)));
  const outline = screen("outline", "Outline", () => [make("h2", {}, "Outline"), make("ol", {}, ...chapters.map(line))]);
  return [title, ...(chapters.length ? [outline] : []), ...stops];
}

/**
 * A segment for each stop, with a gap before each chapter.
 * @param {Stop[]} stops
 * @param {(place: number) => number} done The part of a stop that has been shown.
 */
export function trackOf(stops, done) {
  return chaptersOf(stops).flatMap((chapter) =>
    chapter.stops.map((_, k) =>
      make("i", { className: chapter.first && !k ? "opens" : "", title: chapter.name, style: `--done: ${100 * done(chapter.first + k)}%` }),
    ),
  );
}

/**
 * @param {Stop[]} stops
 * @param {(stop: Stop) => HTMLElement} item
 */
export function contentsOf(stops, item) {
  /** @param {Chapter} chapter */
  const part = ({ name, first, stops, minutes }) => {
    const heading = name ? [make("h3", {}, name, " ", make("small", {}, inMinutes(minutes)))] : [];
    return make("section", {}, ...heading, make("ol", { start: first + 1 }, ...stops.map(item)));
  };
  return make("div", { className: "ccs-contents" }, ...chaptersOf(stops).map(part));
}

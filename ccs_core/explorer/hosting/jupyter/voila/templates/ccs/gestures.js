// A wheel or a finger over a figure scrolls the page. plotly.js would keep both for its own zoom.
// A tap, a drag of the mouse and the wheel with Ctrl still reach the figure, as does all that falls on its legend or controls.
for (const type of ["wheel", "touchstart", "touchmove"]) {
  /** @param {Event & {ctrlKey?: boolean}} event */
  const leaveToPage = (event) => {
    const { target, ctrlKey } = event;
    const onFigure = target instanceof Element && target.closest(".js-plotly-plot") && !target.closest(".infolayer, .menulayer");
    if (onFigure && !ctrlKey) event.stopPropagation();
  };
  window.addEventListener(type, leaveToPage, { capture: true, passive: true });
}

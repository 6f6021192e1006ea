// Which views a plan can have.

const NEED_TIMES = ["diagram", "tracks", "passengers", "buses", "reopening"];
const NEED_PERIOD = ["grid", "bottlenecks"];

/**
 * A plan on the clock opens on its diagram, and a view that a plan cannot have is left.
 * @param {string} view
 * @param {boolean} isTimed
 * @param {boolean} wasTimed Whether the plan before it was on the clock.
 * @returns {string}
 */
export function suitableView(view, isTimed, wasTimed) {
  if (!isTimed) return NEED_TIMES.includes(view) ? "flows" : view;
  return NEED_TIMES.includes(view) || (wasTimed && !NEED_PERIOD.includes(view)) ? view : "diagram";
}

// Functions that the grids' column definitions name. Dash looks them up as a grid is first drawn,
// so they cannot wait for the modules in js/.

window.dashAgGridFunctions = {
  naturalOrder: (a, b) => a - b || String(a).localeCompare(b, undefined, { numeric: true }),
  isFaulty: ({ context, data, colDef }) =>
    context?.faults?.has(JSON.stringify([colDef.context?.table, data?.key, colDef.context?.column])),
};

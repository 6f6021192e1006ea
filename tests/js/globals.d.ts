// What Dash and its grid put on the page.

interface Window {
  dash_clientside: {
    set_props(id: string | Record<string, unknown>, props: Record<string, unknown>): void;
  };
  dash_ag_grid: {
    getApiAsync(id: string | Record<string, unknown>): Promise<any>;
  };
}

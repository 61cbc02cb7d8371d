/** How long anything is waited for. It is generous, as it only matters when a test fails. */
export const PATIENCE = Number(process.env.MVTGG_PATIENCE ?? 90_000);

// Where the board, which runs these scripts too, does otherwise than a page on its own. That can
// change nothing, so it gives the SQL to run.
/* global html */
/* exported hooks */
'use strict';

const sqlCall = text => html('code', {}, text);

const hooks = {
  // Each of these gives the content of a paragraph, or null for none.
  howToExplain: job => ['Why it ends then: ',
    sqlCall(`SELECT * FROM dfjsp_explain('${job.id.replace(/'/g, "''")}');`)],
  howToForecast: words => [words, sqlCall('SELECT * FROM dfjsp_forecast();')],
  howToApply: ({id, applied}, isOnThePage) => [
    applied ? `Plan ${id} is applied: ` : `To apply plan ${id}: `,
    sqlCall(`SELECT dfjsp_apply(${id});`),
    ...isOnThePage ? [] :
      [' It did not fit in this page. To see it: ', sqlCall(`SELECT dfjsp_report(${id});`)],
  ],
  noticeOfNewerRun: id =>
    `Run ${id} is newer than this plan. See it with SELECT dfjsp_report(${id}).`,
  noticeOfStoredPlan: id => `Plan ${id} is not the applied plan.`,

  fetchPlan: () => {},
  takesDrag: () => false,
  afterChart: () => {},
  afterRoute: () => {},
  showsIdleResources: false,
  showsLists: true,
};

// Words that the board and the terminals share.
/* exported piecesText, untilText */
'use strict';

const piecesText = n => n.toLocaleString('en', {maximumFractionDigits: 3});

// A job that is due on the 5th has until the midnight that ends it, which must not read as the 6th.
const untilText = (due, timeText) => timeText(due).endsWith('00:00') ?
  timeText(due - 60).replace('23:59', '24:00') : timeText(due);

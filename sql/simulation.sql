\i sql/include/begin.sql
\i sql/include/simulate.sql
SET dfjsp.generations = 2;

-- After every run the check finds no fault, no report or pin has changed, no class waits for a
-- lower one, the stated objectives are true, and nothing waits without a reason. In the end every
-- job is finished. "make simulate" does the same for longer.
CALL simulate(seed => 1, days => 7);
CALL simulate(seed => 2, days => 7);
CALL simulate(seed => 3, days => 7);
CALL simulate(seed => 4, days => 7);

-- The same with operators on shifts, tools, and absences that come and go.
CALL simulate(seed => 5, days => 7, with_resources => true);
CALL simulate(seed => 6, days => 7, with_resources => true);
CALL simulate(seed => 7, days => 7, with_resources => true);
CALL simulate(seed => 39, days => 7, with_resources => true);

-- And in lots, with overlap, parts, counts, pauses and cancellations.
CALL simulate(seed => 103, days => 5, with_resources => true, in_lots => true);
CALL simulate(seed => 113, days => 5, in_lots => true);
CALL simulate(seed => 114, days => 5, in_lots => true);

-- All of this took place.
CALL answer($$SELECT event FROM surprises
              UNION SELECT unnest('{missed scan,other machine,overrun,fitting report,approval,
                                    interruption,waiting,blocked,urgent class,rework class,
                                    delayed class,fraction,pool,handover,shared need,named operator,
                                    early setup,setup report,count,pause,resumption,overlap,short,
                                    running overlap,unplanned resumption,planned resumption,
                                    resumption before its pause,setup to go on,moved rest,
                                    counted restart,cancelled}'::text[])
              EXCEPT TABLE diary$$, '');

\i sql/include/end.sql

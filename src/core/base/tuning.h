/*
 * Most constants that were chosen by measuring, each with its reason. Limits and sizes stand where
 * they are used. Change one only with the benchmark's figures from before and after, over a dozen
 * seeds.
 */
#ifndef DFJSP_CORE_TUNING_H
#define DFJSP_CORE_TUNING_H

/* ---- Risk (prepare/risk.c). The "horizon" is the mean time to a due date. ---- */

/* An end slips by this share of the time to its due date, for overruns and new orders add up. */
#define SLIP_BY_DUE_DATE 0.03
/* And by this share of the horizon, for the last operation can overrun as well. */
#define SLIP_BY_HORIZON 0.02
/* Below this load, new orders find room on a machine without waiting, so its time is free. */
#define FREE_LOAD 0.3
/* Load past this is for the plan's own lateness to price. */
#define HIGHEST_LOAD 1.2
/* A shop's load tells of orders to come only once it has some tasks, and fully with so many. */
#define FEWEST_TELLING_TASKS 20
#define FULLY_TELLING_TASKS 100
/* The lateness of orders to come, in an hour of a machine whose load is 1 above the free one. */
#define TIME_PRICE 0.8
/* The same for one skill. Lower, for its hour is counted for each machine that it holds up. */
#define SKILL_PRICE 0.3
/* The same for leaving that hour's work until they have come. Small: due dates must win. */
#define BACKLOG_PRICE 0.04
/* The share of the horizon after which half of that price is due. */
#define NEWS_TIME 0.3

/* ---- Work lists (prepare/work_lists.c, search.c). A change within a day costs 1. ---- */

/* From then on the price falls with the square of the days: such work will be planned again. */
#define SECOND_DAY_PRICE 0.3
/* No change is free, so that one which earns nothing is taken back. */
#define FAR_OFF_PRICE 0.01
/* Fitting is short and needs no setup, so a fitter minds a change less than a machine. */
#define FITTING_PRICE 0.2
/* Of the next two days, where nothing has happened: only a very large gain may move them. */
#define STILL_PRICE 100
/* Nothing has happened if the repaired plan has slid no more than this a task, in seconds. */
#define STILL_DRIFT 300

/* ---- Heat (search/improve), in units of about one task's length of lateness ---- */

/* The unit of the tie-breaks' weights, as a share of the least real weight. */
#define TIE_WEIGHT 0.01
/* Another station costs this much, so that a task leaves its own only for a gain. */
#define REASSIGNMENT_PRICE 1e-3
/* Risk adds this share of its weight to the unit, as about half of the jobs are at risk. */
#define RISK_HEAT 0.5
/* Priorities. The decoder's own luck gives most of the heat that this search needs. */
#define AFRESH_HOT 1
#define AFRESH_COLD 0.2
/* A lineup, and then a graph, that start from a good plan and must not melt it. */
#define LINEUP_HOT 0.5
#define LINEUP_COLD 0.1
#define GRAPH_HOT 0.5
#define GRAPH_COLD 0.02
/* A brief cooling is up to this much hotter. No one heat suits every small shop. */
#define MOST_REHEATING 30
/* With work lists to keep, a first move has to get over the price of changing them. */
#define CALM_REHEATING 2
/* Rivals. Late jobs change places between these two, and hardly anything happens below. */
#define RIVALS_HOT 2.5
#define RIVALS_COLD 0.3
/* With time for only one start, there is none to repair what more heat would undo. */
#define LONE_RIVAL_HEAT 0.45

/* ---- The budget (search/improve/refining.c, rivals.c) ---- */

/* One cooling gains little more past this many steps for each pair of tasks. */
#define STEPS_PER_PAIR 2000
/* For priorities. More finds a luckier decoding, but not a better plan in the end. */
#define AFRESH_SHARE 0.12
/* For the lineup in a large shop, where the graph makes ten moves in the time of its one. */
#define LINEUP_SHARE 0.03
/* With work lists to keep: only the lineup can put a new order in as a whole. */
#define CALM_LINEUP_SHARE 0.25
/* For taking changes back at the end. */
#define TAKE_BACK_SHARE 0.02
/* A rival needs this many steps for each pair of tasks. With fewer, more rivals gain nothing. */
#define RIVAL_STEPS_PER_PAIR 800
/* So many times as many start. Starts differ by a tenth in the end, and it shows early. */
#define STARTS_PER_RIVAL 20
#define MOST_STARTS 8
/* They are cut down to those that last between these shares of the cooling. */
#define CULLING_FROM 0.15
#define CULLING_UNTIL 0.65
/* The share of the rivals that is replaced after each stage. More makes them all alike. */
#define RIVALS_REPLACED 0.2
/* Rivals give the lineup this share for each that lasts, for small shops gain most from it. */
#define LINEUP_SHARE_PER_RIVAL 0.3
#define MOST_LINEUP_SHARE 0.8
/* The share of random goals that name a good finish. */
#define CAPPED_GOALS 0.7
/* The weight of the makespan past it, where any other is at most 1. */
#define CAP_WEIGHT 3

/* ---- Moves on a lineup (search/improve/shifts.c) ---- */

/* Single tasks get this many of as many moves as there are tasks, and at most that share. */
#define TASK_MOVES 120
#define MOST_TASK_MOVES 0.45
/* Of the others. A mould that waits for its fitter loses days, and no graph move changes that. */
#define FITTER_MOVES 0.15
/* The furthest move, in mean durations. Few that go further are kept. */
#define WORK_REACH 15
#define PRIORITY_REACH 25
/* A job that is laid out anew takes up to this many times its route's length. */
#define MOST_STRETCH 1.6
/* An assembly has the due date, so it mostly moves whole, and has one priority. */
#define WHOLE_ASSEMBLIES 0.6
#define ASSEMBLY_PRIORITIES 0.9
/* A swap keeps the load where it is, so it is the likeliest way to trade one late job for another.
 */
#define PRIORITY_SWAPS 0.4
#define BUNDLE_SWAPS 0.3
/* Of all moves of a bundle, as its swaps are. What is left moves it whole. */
#define TO_DUE_DATE 0.25
#define REST_OF_BUNDLE 0.25
/* At another time, other stations are free. */
#define NEW_STATIONS 0.7
/* Of single tasks: those that wait without slack, for only they can gain at once. */
#define QUEUED_TASKS 0.7
#define BACK_TO_START 0.2
/* Longer and compound moves are seldom kept, but lead out of a hollow. */
#define ONE_PLACE_MORE 0.3
#define ONE_TASK_MORE 0.2
/* There are only a few ways to postpone. */
#define POSTPONING_MOVES 0.03
/* Priorities start from the best of so many random rules, drawn within these ranges. */
#define RULES_TRIED 40
#define RULES_SHARE 0.2
#define MOST_RULE_SIZE 2
#define MOST_RULE_REACH 2
#define MOST_RULE_TIME_PRICE 3

/* ---- Moves on a graph (search/improve/anneal.c, proposals.c) ---- */

/* The price of any end, in units of heat for a mean duration. A tighter plan has room for gains. */
#define END_SLOPE 0.01
/* A move is dropped unseen if it makes one end cost this many temperatures more. */
#define MOST_RISE 3
/* Of as many moves as there are tasks, these are timed in full whatever they make late. */
#define UNJUDGED_MOVES 2
/* Latest starts are found again after so many changes a task. They only guide. */
#define STALE_AFTER 1.5
/* Finding a critical path costs about as much as two moves. */
#define MOVES_PER_PATH 16
/* Moves off it make the room that those on it need. */
#define OFF_PATH_MOVES 0.4
/* Of the reorderings on it: those that shorten a run of tasks on one station. */
#define BLOCK_MOVES 0.8
/* Of the moves of a task that has a previous place, or a setup. */
#define HOME_MOVES 0.1
#define BATCH_MOVES 0.15
/* With needs, the decoder judges the graph so many times a cooling. More often gains nothing. */
#define JUDGED_STAGES 8

/* ---- The least makespan (search/makespan), chosen on the public flexible instances ---- */

/* A ban lasts this many moves, and more for each task on the path, which has more ways back. */
#define OPTION_TENURE 5
#define OPTION_TENURE_PER_TASK 0.3
#define ARC_TENURE 2
#define ARC_TENURE_PER_TASK 0.19
#define LONGEST_PATH_FOR_TENURE 70
/* A station's time is dear where it was often critical. Old paths fade by this much a pricing. */
#define MOVES_PER_PRICING 8
#define FORGETTING 0.02
#define USUAL_PRICING 0.25
#define PRICING_RANGE 4 /* founders try this factor either way */
#define LEAST_PRICE 0.15
#define HIGHEST_PRICE 12
/* A child's tabu search has this many moves a task in a run of the usual moves. */
#define MOVES_PER_TASK 18
#define USUAL_MOVES 4e6
/* A larger budget buys both longer searches and a larger pool, by these powers. */
#define CHILD_GROWTH 0.3
#define POOL_GROWTH 0.67
#define POOL_FACTOR 0.25
#define SMALLEST_POOL 3 /* below this, one plan gets all the time */
/* Between members at first, as a share of their spread, so that the pool stays varied. */
#define LEAST_DISTANCE 0.5
/* A child lies at least this far from one parent towards the other, and at most half of the way. */
#define SHORTEST_WAY 0.3
#define WAY_BY_JOB 0.7 /* how much that varies from job to job */

/* ---- The least makespan with needs (search/makespan/packing.c), chosen on PSPLIB and on job shops
 * with operators ---- */

/* The tabu search sees only machines. It gets the time while the busiest skill is loaded less than
 * the first, and none from the second on. */
#define LOOSE_LOAD 0.5
#define TIGHT_LOAD 0.8
/* The rest mends what the needs do to its plans. */
#define MOST_MACHINE_SHARE 0.7
/* A side has this many members times the root of the children a task. */
#define PACKING_MEMBERS 2
/* Between members at first, as a share of the founders' distance. */
#define PACKING_DISTANCE 0.7
/* The mother's window, as a share of the makespan. */
#define NARROWEST_WINDOW 0.25
#define WIDEST_WINDOW 0.75
/* Of one more mutation, and how far it moves a task, in mean durations. */
#define MUTATION_CHANCE 0.8
#define MUTATION_REACH 12
/* Of the mean duration, beside the makespan. */
#define PACKING_WORK_PRICE 1
/* A slow machine wastes its operator too, so choices lean further to the quick ones than otherwise.
 */
#define MOST_PACKING_TIME_PRICE 10

/* ---- The paper's algorithms (search/paper), chosen on its own shop ---- */

/* It calls a mutation a small disturbance. New machines for half of the tasks never survive. */
#define TASKS_FOR_EACH_MUTATED 10

/* ---- The forecast (forecast/). ---- */

/*
 * Those that say "floor" were set on simulated floors of moulds and of small orders, by the error
 * of the likely end.
 */

/* Orders to come are copies of the newest third of the open ones, which have lost least work. */
#define NEWEST_PART 3
#define FEWEST_PATTERNS 8

/* These four bound a play's memory and time. Orders that find no room do not come. */
#define LARGEST_PATTERN 500
#define MOST_PATTERN_OPERATIONS 5000
#define MOST_COPIES_A_TASK 6
#define BOOKINGS_A_TICKET 8

/* Room for twice the orders that are expected until the last real job is due to end. */
#define COPY_MARGIN 2

/*
 * Times the time until the last real job is due to end. In a shop that is overloaded with rush
 * orders, a job would otherwise wait for ever, and no real shop lets it.
 */
#define ORDERS_COME_FOR 3

/* Half a shift. It counts as one repair beside those that the shop has had. */
#define USUAL_REPAIR (4 * ONE_HOUR)

/* With fewer, the latest play no longer stands for a chance of nine in ten. */
#define FEWEST_PLAYS 12

/* Five levels of a heap. */
#define QUEUE_IN_SIGHT 31

/*
 * As dfjsp_next(), in worth_a_wait.sql, which gives the reasons. sql/together.sql holds the two to
 * one limit. A play also waits for rework, since it stands in for the runs that put rework first.
 */
#define AWAITED_IN_SIGHT 5
#define EXPECTED_OVERRUN 0.25
#define WAIT_PRICE 4

/* Floor: a plan gives a new job's steps half their time again for queues. */
#define GUESSED_STRETCH 1.5

/* Floor: a step's latest turn is half of its job's remaining work before the due date. */
#define DUE_STRETCH 0.5

/* Floor: lists hold for about two days, and beyond that replanning decides. */
#define LISTS_HOLD (2 * ONE_DAY)

/* Floor: a job that is late anyway is put back further, as a search saves the others. */
#define LATENESS_PUTS_BACK 0.2

/* Floor: new work queues for a good day behind what is planned, or a week without a due date. */
#define NEW_WORK_WAIT (28 * ONE_HOUR)
#define UNDATED_WAIT (7 * ONE_DAY)

/* Floor: by how many seconds a turn is put back for a second of each. */
#define SETUP_PUTS_BACK 10
#define SLOWNESS_PUTS_BACK 60
#define LENGTH_PUTS_BACK 5

/* Floor: plans seldom use a machine that takes more than half as long again. */
#define SLOWEST_OTHER 1.5

/*
 * Floor: real errors go with half of the plays' own standard deviation, and 6% of the time to the
 * end. The plays alone are too sure of jobs that nothing seems to threaten.
 */
#define SEEN_WIDTH 0.5
#define UNSEEN_WIDTH 0.06

/* Floor: the correction of a shop that has no forecasts behind it yet. */
#define USUAL_PULL 0.2
#define USUAL_STRETCH 1.5

/* Floor: as how many forecasts those usual values count, beside the shop's own. */
#define SHIFT_PRIOR 6
#define PULL_PRIOR 20
#define STRETCH_PRIOR 20

/* Floor: how many forecasts of one lead time count as independent. */
#define SHIFTS_A_LEAD_TIME 4
#define STRETCHES_A_LEAD_TIME 12

/* In widths. A forgotten finish must not widen every date, nor a far due date pull without end. */
#define LARGEST_ERROR 6
#define FARTHEST_PULL 4

/* No date is certain, so a confidence of 0 or 1 is taken to be this far from it. */
#define LEAST_CHANCE 0.002

/* With a pull near 1 every due date would seem to keep itself, and no quotation would settle. */
#define STRONGEST_PULL 0.7

/* A quarter: long enough for some lead times, and short enough to follow a change of load. */
#define CORRECTION_MEMORY (90 * ONE_DAY)

/* Floor: a quoted job is played as if due a day after its planned end. */
#define QUOTED_SPARE ONE_DAY

/* Each step leaves at most STRONGEST_PULL of the way, so these leave a thousandth. */
#define SETTLING_STEPS 20

#endif

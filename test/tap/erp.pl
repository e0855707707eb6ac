# The worked ERP of examples/erp.sql over a few days, and a call from psycopg.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_shop('erp', 'dfjsp.generations = 3');
run_file($node, 'postgres', 'examples/erp.sql');

sub sql { return $node->safe_psql('postgres', @_) }

sub runs { return sql("SELECT string_agg(reason, ' ' ORDER BY run_id) FROM dfjsp.runs") }

sql('CALL erp.nightly()');
is(sql('SELECT status, count(*) FROM erp.dispatch_list GROUP BY 1'),
    'scheduled|7', 'the first night plans every step');
is(sql("SELECT proposed_end - proposed_start FROM erp.dispatch_list
        WHERE operation_id = '1002/20'"),
    '05:00:00', 'twelve clamps at 25 minutes take five hours');
is(sql("SELECT DISTINCT quantity, send_ahead FROM dfjsp.routing WHERE operation_id = '1002/10'"),
    '12|4', 'they leave the saw by the crate');
plan_is_valid($node, 'postgres', 'its plan is valid');

sql("INSERT INTO erp.faults (resource) VALUES ('MILL-A')");
is(sql("SELECT DISTINCT resource FROM erp.dispatch_list WHERE resource LIKE 'MILL%'"),
    'MILL-B', "a fault in the ERP's table moves the work to the other mill");
sql('UPDATE erp.faults SET repaired_at = reported_at');
is(sql('SELECT count(ends_at) FROM dfjsp.breakdowns'), 1, 'its repair is passed on');
sql('DELETE FROM erp.faults');
is(sql('SELECT count(*) FROM dfjsp.breakdowns'), 0, 'so is its removal');

sql('UPDATE erp.work_orders SET rush = true WHERE number = 1003');
my $runs = runs();
sql('CALL erp.sync()');
is(runs(), "$runs urgent", 'a rush order in the book starts one run');

my $versions = 'SELECT xmin FROM dfjsp.jobs UNION ALL SELECT xmin FROM dfjsp.operations
                UNION ALL SELECT xmin FROM dfjsp.operation_machines';
my $before = sql($versions);
sql('CALL erp.sync()');
is(sql($versions), $before, 'the same book again rewrites nothing');
is(runs(), "$runs urgent", 'and starts no run');

sql("SELECT dfjsp_start('1001/10');
     UPDATE erp.work_orders SET state = 'cancelled' WHERE number IN (1001, 1003);
     UPDATE erp.work_orders SET due = NULL, rush = true WHERE number = 1002;
     UPDATE erp.work_steps SET cost_centre = 'grinding' WHERE (work_order, position) = (1002, 20);
     CALL erp.nightly()");
is( sql("SELECT operation_id, status FROM dfjsp.planning_screen WHERE job_id <> '1002' ORDER BY 1"),
    "1001/10|running\n1001/20|cancelled\n1001/30|cancelled\n1003/10|cancelled\n1003/20|cancelled",
    'a cancelled order stays, and only its running work is planned');
is( sql('SELECT operation_id, machine_id, due_at IS NULL FROM dfjsp.routing WHERE NOT cancelled
         ORDER BY 1, 2'),
    "1002/10|SAW|t\n1002/20|GRIND|t",
    'a step and a due date follow the ERP');
is(runs(), "$runs urgent periodic", 'a night has one run, even with a new rush order');
plan_is_valid($node, 'postgres', 'its plan is valid');

sql("UPDATE erp.work_orders SET state = 'open' WHERE number = 1003;
     UPDATE erp.work_steps SET pieces_a_crate = NULL;
     CALL erp.nightly()");
is(sql('SELECT DISTINCT status FROM erp.dispatch_list WHERE work_order = 1003'),
    'scheduled', 'an order that is opened again is planned again');
is(sql('SELECT count(send_ahead) FROM dfjsp.operations'), 0, 'a lot no longer goes by the crate');

my $pieces = 'SELECT status, good, pieces_left FROM erp.dispatch_list WHERE work_order = 1003
              ORDER BY position';
sql("INSERT INTO erp.confirmations VALUES (1003, 10, 2, 1);
     INSERT INTO erp.confirmations VALUES (1003, 10, 20);
     INSERT INTO erp.confirmations VALUES (1003, 10, -20);
     INSERT INTO erp.confirmations VALUES (1003, 10, 2);
     CALL erp.nightly()");
is(sql($pieces), "running|4|1\nscheduled||5", 'confirmations add up, and one can be reversed');
is(sql("SELECT proposed_end - proposed_start FROM erp.dispatch_list
        WHERE operation_id = '1003/20'"),
    '03:45:00', 'a scrapped rail is not ground');
sql('INSERT INTO erp.confirmations VALUES (1003, 10, 1, 0, true); CALL erp.nightly()');
is(sql($pieces), "finished|5|0\nscheduled||5", 'the final one finishes the step');
plan_is_valid($node, 'postgres', 'its plan is valid');

sql("UPDATE erp.work_orders SET state = 'closed' WHERE number = 1003; CALL erp.sync()");
is(sql("SELECT operation_id FROM dfjsp.operations WHERE job_id = '1003'"),
    '1003/10', 'a closed order loses the steps that were never begun');

local $ENV{PGPORT} = $node->port;
local $ENV{PGDATABASE} = 'postgres';
my $name = q{Bracket 'B'; --%s};
command_like(
    [ '/usr/bin/python3', 'examples/erp_client.py', "W'1", $name ],
    qr/\A\Q$name\E\t10\trunning\t0:30:00\tSAW\t.*\n\Q$name\E\t20\tscheduled\t2:30:00\tMILL-[AB]\t/,
    'psycopg enters, plans and reports with bound parameters');

done_testing;

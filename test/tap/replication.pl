# A published shop keeps working, and a logical subscriber follows it.
use strict;
use warnings;

use Dfjsp;
use Sessions;
use Test::More;

my $publisher = start_live_shop('publisher', 'wal_level = logical');
my $subscriber = start_shop('subscriber', 'max_logical_replication_workers = 8',
    'max_sync_workers_per_subscription = 4', 'wal_retrieve_retry_interval = 50ms');

my $without_identity = q{
    SELECT oid::regclass FROM pg_class c
    WHERE relnamespace::regnamespace::text LIKE 'dfjsp%' AND relkind = 'r' AND relpersistence = 'p'
      AND relreplident <> 'f' AND pg_get_replica_identity_index(oid) IS NULL};
is($publisher->safe_psql('postgres', $without_identity), '', 'every table has a replica identity');
is($publisher->safe_psql('postgres', "BEGIN; CREATE TABLE dfjsp.tools (); $without_identity; END;
                                      DROP TABLE dfjsp.tools"),
    'dfjsp.tools', 'one without would be noticed');

my $work_orders = 'CREATE TABLE work_orders (job text PRIMARY KEY)';
my $source = $publisher->connstr('postgres') =~ s/'/''/gr;
$publisher->safe_psql('postgres', "$work_orders; CREATE PUBLICATION everything FOR ALL TABLES");
$subscriber->safe_psql('postgres',
    "$work_orders; CREATE SUBSCRIPTION shop CONNECTION '$source' PUBLICATION everything");
$subscriber->wait_for_subscription_sync($publisher, 'shop');

sub follows
{
    my ($name, $sql) = @_;

    $publisher->safe_psql('postgres', $sql);
    $publisher->wait_for_catchup('shop');
    is(contents($subscriber, 'postgres'), contents($publisher, 'postgres'), $name);
}

follows('the first copy has every row, the settings included', 'SELECT');
follows('new settings arrive', 'UPDATE dfjsp.settings SET keep_runs = 1, makespan_weight = 0.1');
follows(
    'so do runs that prune, reports and breakdowns', q{
    SELECT dfjsp_reschedule(), dfjsp_start('pin/10');
    DELETE FROM dfjsp.breakdowns;
    SELECT dfjsp_tick(), dfjsp_reschedule()});
is($subscriber->safe_psql('postgres', 'SELECT count(*) FROM dfjsp.runs'), 1, 'one run is left');
plan_is_valid($subscriber, 'postgres', "the subscriber's plan is valid");
follows('the default settings come back', 'INSERT INTO dfjsp.settings DEFAULT VALUES');
follows(
    'tables without a key are changed and emptied', q{
    SET dfjsp.on_event = off;
    INSERT INTO dfjsp.shifts TABLE dfjsp.shifts;
    UPDATE dfjsp.shifts SET weekday = 8 - weekday;
    UPDATE dfjsp.setups SET duration = 2 * duration;
    UPDATE dfjsp.calendar_exceptions SET working = true;
    UPDATE dfjsp.machines SET machine_id = machine_id || '-new';
    DELETE FROM dfjsp.orders; DELETE FROM dfjsp.jobs; DELETE FROM dfjsp.machines;
    DELETE FROM dfjsp.resources; DELETE FROM dfjsp.calendars});

# What the refusal under the replica role advises.
$subscriber->safe_psql(
    'postgres', q{
    CREATE FUNCTION send() RETURNS trigger LANGUAGE plpgsql
    SET session_replication_role = origin AS $$
    BEGIN
        INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES (NEW.job, 1, 'saw', 1);
        RETURN NULL;
    END $$;
    CREATE TRIGGER send AFTER INSERT ON work_orders FOR EACH ROW EXECUTE FUNCTION send();
    ALTER TABLE work_orders ENABLE ALWAYS TRIGGER send});
$publisher->safe_psql('postgres', q{INSERT INTO work_orders VALUES ('lid')});
$publisher->wait_for_catchup('shop');
is($subscriber->safe_psql('postgres', 'SELECT operation_id FROM dfjsp.routing'),
    'lid/1', "a subscription's trigger writes to routing as the origin");

done_testing();

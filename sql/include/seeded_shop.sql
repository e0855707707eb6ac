\set ECHO none
-- A fresh random shop of four moulds, the same for the same seed.
\i sql/include/random_shop.sql
\set ECHO none

CREATE PROCEDURE seeded_shop(seed integer, with_resources boolean = false, in_lots boolean = false)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(seed / 100.0);
    CALL no_resources();
    CALL new_shop();
    CALL random_machines();
    IF with_resources THEN
        CALL random_resources();
    END IF;
    FOR mould IN 1 .. 4 LOOP
        CALL random_mould(in_lots => in_lots);
    END LOOP;
END
$$;

\set ECHO all

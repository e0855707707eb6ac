\set ECHO none
-- A fresh random shop of four moulds, the same for the same seed.
\i sql/include/random_shop.sql
\set ECHO none

CREATE PROCEDURE seeded_shop(seed integer) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(seed / 100.0);
    CALL no_resources();
    CALL new_shop();
    CALL random_machines();
    FOR mould IN 1 .. 4 LOOP
        CALL random_mould();
    END LOOP;
END
$$;

\set ECHO all

-- The new columns of dfjsp.routing, where its rows gather.

ALTER TABLE dfjsp_internal.routing_rows
    ADD quantity numeric, ADD weight numeric, ADD part_of text, ADD part_of_step integer,
    ADD cancelled boolean, ADD per_piece text, ADD setup text,
    ADD send_ahead numeric, ADD operation_release_at timestamptz, ADD may_pause boolean;

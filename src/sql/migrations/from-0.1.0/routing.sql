-- The new columns of dfjsp.routing, where its rows gather. No row outlasts its statement there.

ALTER TABLE dfjsp_internal.routing_rows
    ALTER fitting TYPE interval USING NULL, ALTER transfer TYPE interval USING NULL,
    ALTER duration TYPE interval USING NULL,
    ADD quantity numeric, ADD weight numeric, ADD part_of text, ADD part_of_step integer,
    ADD cancelled boolean, ADD per_piece interval, ADD setup interval,
    ADD send_ahead numeric, ADD operation_release_at timestamptz, ADD may_pause boolean,
    ADD bad_length text, ADD padded_key text, ADD id_is_made_up boolean;

-- Upgrades version 1 to version 2. Signatures and results stay, so users' views survive.
\echo Use "ALTER EXTENSION acetate UPDATE" to load this file. \quit

-- The caller's queries may be volatile or unsafe in parallel, so whatever takes them is too.
ALTER FUNCTION acetate.overlay(text, text, text, text, float8, float8, float8, float8, bool, bool)
  VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate.overlay(text[], text, text, float8, float8, float8, float8, bool, bool)
  VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate.borders(text[], text, text, float8, float8, float8, float8, bool, bool)
  VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate.polygonize(text, float8, float8) VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate.check_coverage(text, float8) VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate.clean_coverage(text, float8, float8, float8, float8, float8)
  VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate._describe(text) VOLATILE PARALLEL UNSAFE;
ALTER FUNCTION acetate._columns(text[], text) VOLATILE PARALLEL UNSAFE;

CREATE FUNCTION acetate._with_inputs(queries text[], statements text[]) RETURNS SETOF record
AS 'MODULE_PATHNAME', 'acetate_with_inputs' LANGUAGE c STRICT VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION acetate._with_inputs IS
  'Internal: runs each query once, then statements that read their rows as "#input_1" and so on.';

-- The planner has no statistics of the stored inputs, and so overrates a join to them by enough to
-- spend longer compiling it than running it. So interpolate and create_overlay turn JIT off.

CREATE OR REPLACE FUNCTION acetate.interpolate(
  source_query text, target_query text, kind text DEFAULT 'extensive',
  divide_by text DEFAULT 'whole', caller_path text DEFAULT current_setting('search_path'))
RETURNS TABLE (target_id bigint, value double precision)
LANGUAGE plpgsql STRICT VOLATILE PARALLEL UNSAFE
SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
  statement text := format($sql$
    SELECT target."#id"::bigint, %s
    FROM "#input_2" AS target ("#id") LEFT JOIN (
      (SELECT fids[1] AS source_id, fids[2] AS target_id, area, shares[1] AS whole,
              area / nullif(pg_catalog.sum(area) OVER (PARTITION BY fids[1]), 0) AS covered
       FROM acetate.overlay(ARRAY['TABLE "#input_1"', 'TABLE "#input_2"'], 'intersection',
                            'combinations')) AS piece
      JOIN "#input_1" AS source ("#id", "#geom", "#value")
        ON source."#id" = piece.source_id AND source."#value" IS NOT NULL)
      ON target."#id" = piece.target_id
    GROUP BY 1 ORDER BY 1$sql$,
    CASE kind WHEN 'extensive' THEN format('pg_catalog.sum(source."#value" * piece.%I)', divide_by)
    ELSE 'pg_catalog.sum(source."#value" * piece.area) / nullif(pg_catalog.sum(piece.area), 0)'
    END);
BEGIN
  IF kind NOT IN ('extensive', 'intensive') OR divide_by NOT IN ('whole', 'covered') THEN
    RAISE invalid_parameter_value
      USING MESSAGE = 'kind is extensive or intensive, and divide_by is whole or covered';
  END IF;
  PERFORM set_config('search_path', caller_path, true);
  RETURN QUERY SELECT *
    FROM acetate._with_inputs(ARRAY[source_query, target_query], ARRAY[statement])
      AS result (id bigint, amount double precision);
END $$;

-- An outer join puts NULLs in a column without asking its domain, but a restore does ask.
CREATE FUNCTION acetate._widen_domains(layer regclass) RETURNS void
LANGUAGE plpgsql STRICT VOLATILE PARALLEL UNSAFE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  c record;
  holds_null boolean;
  changes text[];
BEGIN
  FOR c IN
    WITH RECURSIVE bases (number, type, modifier) AS (
      SELECT attnum, atttypid, atttypmod FROM pg_attribute WHERE attrelid = layer AND attnum > 0
      UNION ALL
      SELECT number, typbasetype, typtypmod FROM bases JOIN pg_type AS t ON t.oid = type
      WHERE typtype = 'd')
    SELECT attname, atttypid::regtype AS domain, format_type(type, modifier) AS base,
           ' COLLATE ' || nullif(attcollation, t.typcollation)::regcollation AS collate_clause
    FROM bases JOIN pg_type AS t ON t.oid = type AND typtype <> 'd'
    JOIN pg_attribute ON attrelid = layer AND attnum = number AND atttypid <> type
  LOOP
    BEGIN
      EXECUTE format('SELECT NULL::%s', c.domain);
    EXCEPTION WHEN OTHERS THEN  -- A domain's check may call a function that raises any error.
      EXECUTE format('SELECT EXISTS (SELECT FROM %s WHERE num_nulls(%I) = 1)', layer, c.attname)
        INTO holds_null;
      IF holds_null THEN
        changes := changes || format('ALTER %I TYPE %s%s', c.attname, c.base, c.collate_clause);
      END IF;
    END;
  END LOOP;
  IF changes IS NOT NULL THEN
    EXECUTE format('ALTER TABLE %s %s', layer, array_to_string(changes, ', '));
  END IF;
END $$;
COMMENT ON FUNCTION acetate._widen_domains IS
  'Internal: gives its base type to each column that holds NULLs which its domain rejects.';

-- The server drops such a column without a word when the session ends, and no dump has its type.
CREATE FUNCTION acetate._refuse_temporary_types(layer regclass) RETURNS void
LANGUAGE plpgsql STRICT STABLE PARALLEL RESTRICTED SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  doomed name := (
    SELECT min(attname) FROM pg_attribute
    JOIN pg_class AS c ON c.oid = attrelid JOIN pg_type AS t ON t.oid = atttypid
    WHERE attrelid = layer AND relpersistence <> 't' AND typnamespace = pg_my_temp_schema());
BEGIN
  IF doomed IS NOT NULL THEN
    RAISE invalid_table_definition USING MESSAGE = format(
      'column %I has a temporary type, and would vanish with this session; cast it', doomed);
  END IF;
END $$;
COMMENT ON FUNCTION acetate._refuse_temporary_types IS
  'Internal: raises an error if a lasting table has a column of a temporary type.';

CREATE OR REPLACE FUNCTION acetate.create_overlay(
  name text, query_1 text, query_2 text, operation text DEFAULT 'union',
  rows text DEFAULT 'combinations', grid double precision DEFAULT 0,
  merge regprocedure DEFAULT NULL, in_schema name DEFAULT current_schema(),
  caller_path text DEFAULT current_setting('search_path'),
  tolerance double precision DEFAULT 0, min_area double precision DEFAULT 0,
  min_width double precision DEFAULT 0, fill_gaps boolean DEFAULT false,
  contacts boolean DEFAULT false)
RETURNS bigint
LANGUAGE plpgsql VOLATILE PARALLEL UNSAFE
SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
  queries text[] := ARRAY[query_1, query_2];
  postgis regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'postgis');
  layer text := format('%I.%I', in_schema, name);
  history text := format('%I.%I', in_schema, name || '_history');
  taken text[] := '{face_id,fid_1,fid_2,geom,tableoid,xmin,xmax,cmin,cmax,ctid}';
  absorbs boolean := min_area > 0 OR min_width > 0;
  attributes text := '';
  joins text := '';
  geometry_names text[];
  srid_queries text[];
  statements text[];
  spatial_type text;
  pieces text;
  result text;
  written bigint;
  srid integer;
  types text[];
  c record;
BEGIN
  IF num_nulls(query_1, query_2, operation, rows, grid, tolerance, min_area, min_width,
               fill_gaps, contacts) > 0 THEN
    RAISE null_value_not_allowed USING MESSAGE = 'of the arguments, only merge may be NULL';
  END IF;
  IF octet_length(name || '_history') > 63 THEN
    RAISE name_too_long USING MESSAGE = 'the name must leave room for "_history" within 63 bytes';
  END IF;
  -- Names that clash get the number of their input. The id and the geometry are not copied.
  FOR c IN SELECT d.*, count(*) OVER (PARTITION BY lower(d.name)) > 1 AS clashes,
                  d.number = min(d.number) FILTER (WHERE d.is_geography IS NOT NULL)
                    OVER (PARTITION BY d.input) AS is_shape
           FROM acetate._columns(queries, caller_path) AS d WHERE d.number > 1
           ORDER BY d.input, d.number LOOP
    IF c.is_shape THEN
      geometry_names[c.input] := c.name;
      srid_queries[c.input] := format(
        '(SELECT %s.st_srid("#g") FROM "#input_%s" AS q (%s "#g") '
        'WHERE "#g" IS NOT NULL LIMIT 1)',
        postgis, c.input, repeat('skipped, ', c.number - 1));
      spatial_type := postgis || CASE WHEN c.is_geography THEN '.geography' ELSE '.geometry' END;
    ELSIF c.input = 1 OR operation NOT IN ('clip', 'difference') THEN
      result := c.name || CASE WHEN c.clashes THEN '_' || c.input ELSE '' END;
      WHILE lower(result) = ANY (taken) LOOP
        result := result || '_' || c.input;
      END LOOP;
      taken := taken || lower(result);
      attributes := attributes || format(', q%s.%I AS %I', c.input, '#' || c.number, result);
    END IF;
  END LOOP;
  FOR n IN 1..2 LOOP
    joins := joins || format(
      ' LEFT JOIN (SELECT "#q", "#q".* FROM (TABLE "#input_%1$s") AS "#q") AS q%1$s (whole, %2$s) '
      'ON q%1$s."#1" = fid_%1$s', n,
      (SELECT string_agg(quote_ident('#' || number), ', ' ORDER BY number)
       FROM acetate._columns(queries[n:n], caller_path)));
  END LOOP;

  -- Names beginning with # stay clear of the columns of the caller's queries.
  pieces := format($sql$
    WITH "#pieces" AS MATERIALIZED (
      SELECT *, fids[at_1] AS fid_1, fids[at_2] AS fid_2,
             shares[at_1] AS share_1, shares[at_2] AS share_2
      FROM acetate.overlay(ARRAY['TABLE "#input_1"', 'TABLE "#input_2"'],
                           %L, %L, %L, %L, %L, %L, %L, %L),
           acetate._own(inputs, absorbed, 1) AS at_1, acetate._own(inputs, absorbed, 2) AS at_2)
    $sql$, operation, rows, grid, tolerance, min_area, min_width, fill_gaps, contacts);
  result := format(
    'SELECT o.face_id, o.fid_1, o.fid_2 %s %s, o.geom::%s FROM "#pieces" AS o %s %s ORDER BY 1',
    attributes, CASE WHEN merge IS NOT NULL THEN ', merged.*' END,
    coalesce(spatial_type, postgis || '.geometry'), joins,
    ', ' || acetate._merge_call(merge, geometry_names));
  statements := ARRAY[
    format('CREATE TABLE %s (face_id bigint, input integer, source_fid bigint, '
           'area double precision, share double precision, length double precision%s)',
           history, CASE WHEN absorbs THEN ', absorbed boolean' END),
    format('CREATE TABLE %s AS %s %s WITH NO DATA', layer, pieces, result),
    format('%s, "#history" AS (INSERT INTO %s '
           'SELECT face_id, s.input, s.fid, s.area, s.share, s.length %s FROM "#pieces", '
           'unnest(inputs, fids, areas, shares, lengths, absorbed) '
           'AS s (input, fid, area, share, length, absorbed)) '
           'INSERT INTO %s %s',
           pieces, history, CASE WHEN absorbs THEN ', s.absorbed' END, layer, result),
    format('SELECT coalesce(%s, %s)', srid_queries[1], srid_queries[2])];
  PERFORM set_config('search_path', caller_path, true);
  SELECT * INTO srid FROM acetate._with_inputs(queries, statements) AS inputs (code integer);
  PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

  PERFORM acetate._refuse_temporary_types(layer::regclass);
  PERFORM acetate._widen_domains(layer::regclass);
  EXECUTE format('SELECT count(*), array_agg(DISTINCT substr(%1$s.st_geometrytype(g), 4) || '
    '(ARRAY['''', ''M'', ''Z'', ''ZM''])[%1$s.st_zmflag(g) + 1]) '
    'FROM (SELECT geom::%1$s.geometry AS g FROM %2$s) AS shapes', postgis, layer)
    INTO written, types;
  IF NOT coalesce(array_to_string(types, ' ') ~ 'Line|Curve', false) THEN
    EXECUTE format('ALTER TABLE %s DROP length', history);
  END IF;
  EXECUTE format('ALTER TABLE %1$s ALTER geom TYPE %2$s%3$s, ADD PRIMARY KEY (face_id); '
    'CREATE INDEX ON %1$s USING gist (geom); '
    'ALTER TABLE %4$s ADD PRIMARY KEY (face_id, input, source_fid%5$s), '
    '  ADD FOREIGN KEY (face_id) REFERENCES %1$s ON DELETE CASCADE; '
    'ANALYZE %1$s, %4$s', layer, spatial_type,
    CASE WHEN cardinality(types) > 1 AND array_to_string(types, ' ') || ' ' ~ '[ZM] ' THEN ''
    ELSE format('(%s, %s)', CASE WHEN cardinality(types) > 1 THEN 'Geometry'
                            ELSE coalesce(types[1], 'MultiPolygon') END, coalesce(srid, 0)) END,
    history,
    CASE WHEN absorbs THEN ', absorbed' END);
  RETURN written;
END $$;

DROP FUNCTION acetate._subquery(text);

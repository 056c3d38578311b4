-- Version 1 of the extension. A later version comes as a script that upgrades from this one.
\echo Use "CREATE EXTENSION acetate CASCADE" to load this file. \quit

GRANT USAGE ON SCHEMA acetate TO PUBLIC;

-- The C functions look up no name, so they leave the search path to the caller's queries. The others
-- fix their own, and go back to the caller's only to run a statement that holds those queries.

CREATE FUNCTION acetate.overlay(
  query_1 text, query_2 text, operation text DEFAULT 'union',
  rows text DEFAULT 'combinations', grid double precision DEFAULT 0,
  tolerance double precision DEFAULT 0, min_area double precision DEFAULT 0,
  min_width double precision DEFAULT 0, fill_gaps boolean DEFAULT false,
  contacts boolean DEFAULT false)
RETURNS TABLE (face_id bigint, fid_1 bigint, fid_2 bigint, geom geometry)
AS 'MODULE_PATHNAME', 'acetate_overlay_two' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate.overlay(text, text, text, text, float8, float8, float8, float8, bool, bool) IS
  'Overlays two queries, each of an integer id and a geometry or geography.';

CREATE FUNCTION acetate.overlay(
  queries text[], operation text DEFAULT 'union',
  rows text DEFAULT 'faces', grid double precision DEFAULT 0,
  tolerance double precision DEFAULT 0, min_area double precision DEFAULT 0,
  min_width double precision DEFAULT 0, fill_gaps boolean DEFAULT false,
  contacts boolean DEFAULT false)
RETURNS TABLE (face_id bigint, inputs integer[], fids bigint[], shares double precision[],
               areas double precision[], lengths double precision[], absorbed boolean[],
               area double precision, geom geometry)
AS 'MODULE_PATHNAME', 'acetate_overlay_many' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate.overlay(text[], text, text, float8, float8, float8, float8, bool, bool) IS
  'Overlays any number of queries. The arrays list each face''s sources side by side.';

CREATE FUNCTION acetate.borders(
  queries text[], operation text DEFAULT 'union',
  rows text DEFAULT 'faces', grid double precision DEFAULT 0,
  tolerance double precision DEFAULT 0, min_area double precision DEFAULT 0,
  min_width double precision DEFAULT 0, fill_gaps boolean DEFAULT false,
  contacts boolean DEFAULT false)
RETURNS TABLE (left_face bigint, right_face bigint, inputs integer[], fids bigint[], geom geometry)
AS 'MODULE_PATHNAME', 'acetate_borders' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate.borders IS
  'The lines between the faces that acetate.overlay gives for the same arguments.';

CREATE FUNCTION acetate.polygonize(
  query text, grid double precision DEFAULT 0, tolerance double precision DEFAULT 0)
RETURNS TABLE (face_id bigint, fids bigint[], geom geometry)
AS 'MODULE_PATHNAME', 'acetate_polygonize' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate.polygonize IS 'The faces that the lines of a query enclose.';

CREATE FUNCTION acetate.check_coverage(query text, max_gap double precision DEFAULT 'infinity')
RETURNS TABLE (kind text, fids bigint[], area double precision, x double precision,
               y double precision, geom geometry)
AS 'MODULE_PATHNAME', 'acetate_check' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate.check_coverage IS
  'The overlaps, enclosed gaps and invalid features of a query.';

CREATE FUNCTION acetate.clean_coverage(
  query text, max_gap double precision DEFAULT 'infinity', grid double precision DEFAULT 0,
  tolerance double precision DEFAULT 0, min_area double precision DEFAULT 0,
  min_width double precision DEFAULT 0)
RETURNS TABLE (face_id bigint, fid bigint, geom geometry)
AS 'MODULE_PATHNAME', 'acetate_clean' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate.clean_coverage IS 'The features of a query, without overlaps and gaps.';

CREATE FUNCTION acetate._describe(query text)
RETURNS TABLE (number integer, name text, is_geography boolean)
AS 'MODULE_PATHNAME', 'acetate_describe' LANGUAGE c STRICT STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION acetate._describe IS
  'Internal: the columns of a query. is_geography is NULL for one that is not spatial.';

CREATE FUNCTION acetate._subquery(query text) RETURNS text
LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
RETURN '(' || rtrim(query, E'; \t\r\n') || E'\n)';
COMMENT ON FUNCTION acetate._subquery IS 'Internal: a query in brackets.';

CREATE FUNCTION acetate.interpolate(
  source_query text, target_query text, kind text DEFAULT 'extensive',
  divide_by text DEFAULT 'whole', caller_path text DEFAULT current_setting('search_path'))
RETURNS TABLE (target_id bigint, value double precision)
LANGUAGE plpgsql STRICT STABLE PARALLEL UNSAFE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  statement text := format($sql$
    SELECT target."#id"::bigint, %3$s
    FROM %2$s AS target ("#id") LEFT JOIN (
      (SELECT fids[1] AS source_id, fids[2] AS target_id, area, shares[1] AS whole,
              area / nullif(pg_catalog.sum(area) OVER (PARTITION BY fids[1]), 0) AS covered
       FROM acetate.overlay(ARRAY[$1, $2], 'intersection', 'combinations')) AS piece
      JOIN %1$s AS source ("#id", "#geom", "#value")
        ON source."#id" = piece.source_id AND source."#value" IS NOT NULL)
      ON target."#id" = piece.target_id
    GROUP BY 1 ORDER BY 1$sql$,
    acetate._subquery(source_query), acetate._subquery(target_query),
    CASE kind WHEN 'extensive' THEN format('pg_catalog.sum(source."#value" * piece.%I)', divide_by)
    ELSE 'pg_catalog.sum(source."#value" * piece.area) / nullif(pg_catalog.sum(piece.area), 0)' END);
BEGIN
  IF kind NOT IN ('extensive', 'intensive') OR divide_by NOT IN ('whole', 'covered') THEN
    RAISE invalid_parameter_value
      USING MESSAGE = 'kind is extensive or intensive, and divide_by is whole or covered';
  END IF;
  PERFORM set_config('search_path', caller_path, true);
  RETURN QUERY EXECUTE statement USING source_query, target_query;
END $$;
COMMENT ON FUNCTION acetate.interpolate IS
  'Moves values by area from a query of (id, geometry, value) to one of (id, geometry).';

CREATE FUNCTION acetate._columns(queries text[], caller_path text)
RETURNS TABLE (input integer, number integer, name text, is_geography boolean)
LANGUAGE plpgsql STRICT STABLE PARALLEL UNSAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM set_config('search_path', caller_path, true);
  RETURN QUERY SELECT q.n::integer, d.*
    FROM pg_catalog.unnest(queries) WITH ORDINALITY AS q (query, n), acetate._describe(q.query) AS d;
END $$;
COMMENT ON FUNCTION acetate._columns IS 'Internal: the columns of several queries.';

CREATE FUNCTION acetate._merge_call(merge regprocedure, geometry_names text[]) RETURNS text
LANGUAGE plpgsql STRICT STABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  f pg_proc := (SELECT p FROM pg_proc AS p WHERE p.oid = merge);
  arguments text[];
BEGIN
  IF f.pronargs NOT IN (2, 5) OR f.proretset THEN
    RAISE invalid_parameter_value USING MESSAGE =
      'merge must take the two rows, then perhaps area, share_1 and share_2, and return one value';
  END IF;
  FOR n IN 1..2 LOOP
    arguments := arguments || format('CASE WHEN fid_%s IS NOT NULL THEN %s END', n,
      CASE f.proargtypes[n - 1]
        WHEN 'jsonb'::regtype THEN format('pg_catalog.to_jsonb(q%s.whole) - %L', n, geometry_names[n])
        ELSE format('q%s.whole::text::%s', n, f.proargtypes[n - 1]::regtype) END);
  END LOOP;
  IF f.pronargs = 5 THEN
    arguments := arguments || '{o.area,o.share_1,o.share_2}'::text[];
  END IF;
  RETURN format('%s.%I(%s) AS merged %s', f.pronamespace::regnamespace, f.proname,
    array_to_string(arguments, ', '),
    CASE WHEN f.proargmodes IS NULL AND (SELECT typtype FROM pg_type WHERE oid = f.prorettype) <> 'c'
         THEN format('(%I)', f.proname) END);
END $$;
COMMENT ON FUNCTION acetate._merge_call IS 'Internal: the FROM item that calls a merge functor.';

CREATE FUNCTION acetate._own(inputs integer[], absorbed boolean[], input integer) RETURNS integer
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN NOT absorbed[array_position(inputs, input)] THEN array_position(inputs, input) END;
COMMENT ON FUNCTION acetate._own IS 'Internal: where a face''s sources have its own feature of an input.';

CREATE FUNCTION acetate.create_overlay(
  name text, query_1 text, query_2 text, operation text DEFAULT 'union',
  rows text DEFAULT 'combinations', grid double precision DEFAULT 0, merge regprocedure DEFAULT NULL,
  in_schema name DEFAULT current_schema(), caller_path text DEFAULT current_setting('search_path'),
  tolerance double precision DEFAULT 0, min_area double precision DEFAULT 0,
  min_width double precision DEFAULT 0, fill_gaps boolean DEFAULT false,
  contacts boolean DEFAULT false)
RETURNS bigint
LANGUAGE plpgsql VOLATILE PARALLEL UNSAFE SET search_path = pg_catalog, pg_temp AS $$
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
    joins := joins || format(' LEFT JOIN (SELECT "#q", "#q".* FROM %s AS "#q") AS q%s (whole, %s) '
      'ON q%2$s."#1" = fid_%2$s',
      acetate._subquery(queries[n]), n,
      (SELECT string_agg(quote_ident('#' || number), ', ' ORDER BY number)
       FROM acetate._columns(queries[n:n], caller_path)));
  END LOOP;

  -- Names beginning with # stay clear of the tables and columns in the caller's queries.
  pieces := format($sql$
    WITH "#pieces" AS MATERIALIZED (
      SELECT *, fids[at_1] AS fid_1, fids[at_2] AS fid_2, shares[at_1] AS share_1, shares[at_2] AS share_2
      FROM acetate.overlay(%L::text[], %L, %L, %L, %L, %L, %L, %L, %L),
           acetate._own(inputs, absorbed, 1) AS at_1, acetate._own(inputs, absorbed, 2) AS at_2)$sql$,
    queries, operation, rows, grid, tolerance, min_area, min_width, fill_gaps, contacts);
  result := format(
    'SELECT o.face_id, o.fid_1, o.fid_2 %s %s, o.geom::%s FROM "#pieces" AS o %s %s ORDER BY 1',
    attributes, CASE WHEN merge IS NOT NULL THEN ', merged.*' END,
    coalesce(spatial_type, postgis || '.geometry'), joins,
    ', ' || acetate._merge_call(merge, geometry_names));
  EXECUTE format('CREATE TABLE %s (face_id bigint, input integer, source_fid bigint, '
                 'area double precision, share double precision, length double precision%s)', history,
                 CASE WHEN absorbs THEN ', absorbed boolean' END);
  PERFORM set_config('search_path', caller_path, true);
  EXECUTE pg_catalog.format('CREATE TABLE %s AS %s %s WITH NO DATA', layer, pieces, result);
  EXECUTE pg_catalog.format(
    '%s, "#history" AS (INSERT INTO %s SELECT face_id, s.input, s.fid, s.area, s.share, s.length %s FROM "#pieces", '
    'unnest(inputs, fids, areas, shares, lengths, absorbed) '
    'AS s (input, fid, area, share, length, absorbed)) '
    'INSERT INTO %s %s',
    pieces, history, CASE WHEN absorbs THEN ', s.absorbed' END, layer, result);
  GET DIAGNOSTICS written = ROW_COUNT;
  IF written OPERATOR(pg_catalog.=) 0 THEN
    EXECUTE pg_catalog.format('SELECT %s.st_srid(q.%I) FROM %s AS q WHERE q.%2$I IS NOT NULL LIMIT 1',
      postgis, geometry_names[1], acetate._subquery(query_1)) INTO srid;
  ELSE
    EXECUTE pg_catalog.format('SELECT %s.st_srid(geom) FROM %s LIMIT 1', postgis, layer) INTO srid;
  END IF;
  PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

  EXECUTE format('SELECT array_agg(DISTINCT substr(%1$s.st_geometrytype(g), 4) || '
    '(ARRAY['''', ''M'', ''Z'', ''ZM''])[%1$s.st_zmflag(g) + 1]) '
    'FROM (SELECT geom::%1$s.geometry AS g FROM %2$s) AS shapes', postgis, layer) INTO types;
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
COMMENT ON FUNCTION acetate.create_overlay IS
  'Creates a table of the overlay of two queries, with their other columns, and its history table.';

CREATE FUNCTION acetate.intersection(geometry, geometry) RETURNS geometry
AS 'MODULE_PATHNAME', 'acetate_intersection' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.intersection(geometry, geometry) IS 'The ground in both, exactly.';

CREATE FUNCTION acetate.union(geometry, geometry) RETURNS geometry
AS 'MODULE_PATHNAME', 'acetate_union' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.union(geometry, geometry) IS 'The ground in either, exactly.';

CREATE FUNCTION acetate.difference(geometry, geometry) RETURNS geometry
AS 'MODULE_PATHNAME', 'acetate_difference' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.difference(geometry, geometry) IS 'The ground in the first only, exactly.';

CREATE FUNCTION acetate.symdiff(geometry, geometry) RETURNS geometry
AS 'MODULE_PATHNAME', 'acetate_symdiff' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.symdiff(geometry, geometry) IS 'The ground in just one, exactly.';

CREATE FUNCTION acetate._collect(internal, geometry) RETURNS internal
AS 'MODULE_PATHNAME', 'acetate_collect' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION acetate._collect(internal, geometry) IS 'Internal: a step of union_agg.';
CREATE FUNCTION acetate._unite_geometry(internal) RETURNS geometry
AS 'MODULE_PATHNAME', 'acetate_unite' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION acetate._unite_geometry IS 'Internal: the end of union_agg.';
CREATE AGGREGATE acetate.union_agg(geometry) (
  sfunc = acetate._collect, stype = internal, finalfunc = acetate._unite_geometry, parallel = safe);
COMMENT ON AGGREGATE acetate.union_agg(geometry) IS 'The ground in any of the values, exactly.';

CREATE FUNCTION acetate.intersection(geography, geography) RETURNS geography
AS 'MODULE_PATHNAME', 'acetate_intersection' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.intersection(geography, geography) IS 'The ground in both, exactly.';

CREATE FUNCTION acetate.union(geography, geography) RETURNS geography
AS 'MODULE_PATHNAME', 'acetate_union' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.union(geography, geography) IS 'The ground in either, exactly.';

CREATE FUNCTION acetate.difference(geography, geography) RETURNS geography
AS 'MODULE_PATHNAME', 'acetate_difference' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.difference(geography, geography) IS 'The ground in the first only, exactly.';

CREATE FUNCTION acetate.symdiff(geography, geography) RETURNS geography
AS 'MODULE_PATHNAME', 'acetate_symdiff' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION acetate.symdiff(geography, geography) IS 'The ground in just one, exactly.';

CREATE FUNCTION acetate._collect(internal, geography) RETURNS internal
AS 'MODULE_PATHNAME', 'acetate_collect' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION acetate._collect(internal, geography) IS 'Internal: a step of union_agg.';
CREATE FUNCTION acetate._unite_geography(internal) RETURNS geography
AS 'MODULE_PATHNAME', 'acetate_unite' LANGUAGE c STRICT IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION acetate._unite_geography IS 'Internal: the end of union_agg.';
CREATE AGGREGATE acetate.union_agg(geography) (
  sfunc = acetate._collect, stype = internal, finalfunc = acetate._unite_geography, parallel = safe);
COMMENT ON AGGREGATE acetate.union_agg(geography) IS 'The ground in any of the values, exactly.';

package dev.querybundle.processor.infer.function;

import dev.querybundle.processor.infer.Casts;
import dev.querybundle.processor.infer.Content;
import dev.querybundle.processor.infer.Fact;
import dev.querybundle.processor.infer.Inference;
import dev.querybundle.processor.infer.Nulls;
import dev.querybundle.processor.infer.Operators;
import dev.querybundle.processor.infer.Scope;
import dev.querybundle.processor.infer.Union;
import dev.querybundle.processor.infer.Value;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.spi.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * When PostgreSQL's scalar functions give null. That a function is strict does not say so: many
 * strict ones make nulls of their own.
 */
final class PostgresFunctions {
  private static final Map<String, FunctionSignature> SIGNATURES =
      FunctionSignature.table(
          """
          string total: btrim ltrim rtrim trim initcap lpad rpad left right repeat replace reverse
            translate split_part substr overlay chr md5 encode to_hex to_bin to_oct quote_ident
            quote_literal regexp_replace normalize unistr casefold convert_from jsonb_pretty
            json_typeof jsonb_typeof host ts_headline pg_size_pretty
          integer total: length char_length character_length octet_length bit_length ascii strpos
            position regexp_count regexp_instr cardinality json_array_length jsonb_array_length
            width_bucket get_byte get_bit bit_count masklen family nextval currval setval lastval
          boolean total: starts_with regexp_like isfinite isempty lower_inc upper_inc lower_inf
            upper_inf is_normalized jsonb_exists pg_try_advisory_lock pg_try_advisory_xact_lock
            pg_advisory_unlock
          scalar total: abs ceil ceiling floor round trunc sign sqrt cbrt exp ln log log10 power pow
            mod div gcd lcm factorial degrees radians sin cos tan cot asin acos atan atan2 sinh cosh
            tanh asinh acosh atanh sind cosd tand cotd asind acosd atand atan2d trim_scale random
            random_normal date_trunc date_bin date timezone to_date to_timestamp make_date
            make_time make_timestamp make_timestamptz make_interval justify_days justify_hours
            justify_interval decode convert_to sha224 sha256 sha384 sha512 to_tsvector to_tsquery
            plainto_tsquery phraseto_tsquery websearch_to_tsquery setweight strip ts_rank ts_rank_cd
            network netmask broadcast range_merge uuidv7
          json total: to_json to_jsonb row_to_json array_to_json jsonb_set jsonb_insert
            json_strip_nulls jsonb_strip_nulls jsonb_path_query_array
          array total: regexp_split_to_array tsvector_to_array trim_array array_reverse array_sort
          array first: string_to_array array_remove array_replace array_positions
          array lax: array_cat
          array never: array_append array_prepend
          string first: concat_ws format
          string lax: array_to_string
          string never: concat quote_nullable version current_database current_catalog current_user
            session_user user current_role timeofday merge_action
          integer never: num_nulls num_nonnulls grouping pg_backend_pid txid_current
          json never: json_build_object jsonb_build_object json_build_array jsonb_build_array
          clock never: now current_date current_time current_timestamp localtime localtimestamp
            clock_timestamp statement_timestamp transaction_timestamp
          scalar never: pi gen_random_uuid uuidv4 pg_typeof int4range int8range numrange daterange
            tsrange tstzrange pg_current_xact_id
          boolean never: pg_is_in_recovery
          string strict: lower upper substring to_char regexp_substr current_setting
            json_extract_path_text jsonb_extract_path_text
          scalar strict: extract date_part age to_number scale
          integer strict: array_length array_lower array_upper array_ndims
          json strict: json_extract_path jsonb_extract_path jsonb_path_query_first
          array strict: regexp_match
          """);

  /** Those of the usual extensions, and of advisory locks, which only the fullest detail knows. */
  private static final Map<String, FunctionSignature> LATER =
      FunctionSignature.table(
          """
          scalar total: digest hmac gen_random_bytes encrypt decrypt encrypt_iv decrypt_iv dearmor
            pgp_sym_encrypt pgp_sym_encrypt_bytea pgp_sym_decrypt_bytea pgp_pub_encrypt
            pgp_pub_encrypt_bytea pgp_pub_decrypt_bytea uuid_generate_v1 uuid_generate_v1mc
            uuid_generate_v3 uuid_generate_v4 uuid_generate_v5 uuid_nil uuid_ns_dns uuid_ns_url
            uuid_ns_oid uuid_ns_x500 similarity word_similarity strict_word_similarity
            pg_advisory_lock pg_advisory_lock_shared pg_advisory_xact_lock
            pg_advisory_xact_lock_shared
          string total: crypt gen_salt armor pgp_sym_decrypt pgp_pub_decrypt unaccent soundex
            metaphone dmetaphone dmetaphone_alt
          integer total: levenshtein levenshtein_less_equal difference hashtext hashtextextended
          boolean total: pg_try_advisory_lock_shared pg_try_advisory_xact_lock_shared
            pg_advisory_unlock_shared
          """);

  /** Functions that give a set of values, none of them null. */
  private static final Set<String> SETS =
      Set.copyOf(
          FunctionSignature.words(
              "generate_series generate_subscripts regexp_split_to_table regexp_matches"
                  + " json_array_elements jsonb_array_elements json_object_keys jsonb_object_keys"
                  + " jsonb_path_query"));

  /** The fields that an infinite timestamp or interval has too. */
  private static final Set<String> GROWING_FIELDS =
      Set.of("epoch", "year", "isoyear", "decade", "century", "millennium", "julian");

  private final Inference inference;

  PostgresFunctions(Inference inference) {
    this.inference = inference;
  }

  Value value(String name, List<Value> arguments, Scope scope) {
    if (givesSet(name)) {
      Value item = setItem(name, arguments);
      return item.withPresence(Fact.all(List.of(item.present(), scope.grouping.soleSet)));
    }
    if (Set.of("coalesce", "greatest", "least").contains(name) && !arguments.isEmpty()) {
      return inference.choices.firstPresent(name, arguments);
    }
    if (name.equals("nullif") && arguments.size() == 2) {
      Value result = inference.choices.nullIf(arguments.get(0), arguments.get(1));
      // The result has the type that the comparison converts the first argument to.
      Content other = arguments.get(1).content();
      boolean keepsType =
          other.kind() == result.content().kind()
              || other.kind() == Kind.INTEGER
              || other.text() != null;
      boolean number = result.content().kind().isNumber();
      return keepsType || !number ? result : result.with(Casts.SCALAR);
    }
    FunctionSignature signature =
        SIGNATURES.getOrDefault(name, inference.provesMore() ? LATER.get(name) : null);
    if (signature == null) {
      return Value.unknown();
    }
    List<Content> contents = Value.contents(arguments);
    Nulls nulls = !arguments.isEmpty() && isSafe(name, contents) ? Nulls.TOTAL : signature.nulls();
    Content content =
        arguments.isEmpty() ? signature.result() : content(name, signature, arguments);
    return inference.value(name, arguments, nulls, content).withItems(items(name, arguments));
  }

  /** Whether a function gives a set of single values that are followed here. */
  static boolean givesSet(String name) {
    return SETS.contains(name) || name.equals("unnest");
  }

  /** Whether a function gives one value that is no row, and so one column in a FROM clause. */
  static boolean givesScalar(String name) {
    return SIGNATURES.containsKey(name);
  }

  /** One value of the set that a function gives. */
  static Value setItem(String name, List<Value> arguments) {
    if (!name.equals("unnest")) {
      boolean whole = arguments.stream().allMatch(a -> a.content().kind() == Kind.INTEGER);
      boolean finite =
          !arguments.isEmpty() && arguments.get(0).content().form() == Content.Form.REAL_TIME;
      Content series =
          whole ? Content.INTEGER : finite ? Casts.SCALAR.in(Content.Form.REAL_TIME) : Casts.SCALAR;
      boolean text = name.equals("regexp_split_to_table") || name.endsWith("_keys");
      Content other = text ? Content.STRING : Content.UNKNOWN;
      return new Value(name.equals("generate_series") ? series : other, Fact.always());
    }
    Fact items = arguments.size() == 1 ? arguments.get(0).items() : null;
    return new Value(Content.UNKNOWN, items == null ? new Fact() : new Fact().ifSo(items));
  }

  /** Whether these arguments rule out the nulls that a function can make. */
  private static boolean isSafe(String name, List<Content> arguments) {
    Content first = arguments.get(0);
    Content last = arguments.get(arguments.size() - 1);
    return switch (name) {
      // Of a range they give a bound, which may be missing.
      case "lower", "upper" -> Operators.isText(first) || first.isOpen();
      // With a pattern it gives the match, if there is one.
      case "substring" -> arguments.stream().skip(1).anyMatch(a -> a.kind() == Kind.INTEGER);
      case "current_setting" -> arguments.size() == 1;
      case "age" -> true;
      case "extract", "date_part" ->
          (first.text() != null && GROWING_FIELDS.contains(first.text()))
              || last.form() == Content.Form.REAL_TIME
              || last.kind() == Kind.TIME;
      // An infinite timestamp, or an empty format, gives null.
      case "to_char" ->
          first.kind().isNumber()
              || (first.form() == Content.Form.REAL_TIME
                  && last.text() != null
                  && !last.text().isEmpty());
      default -> false;
    };
  }

  private static Content content(String name, FunctionSignature signature, List<Value> arguments) {
    Content first = arguments.get(0).content();
    Content last = arguments.get(arguments.size() - 1).content();
    return switch (name) {
      case "abs" ->
          first.kind().isNumber() ? Content.of(Union.number(List.of(first))) : Casts.SCALAR;
      case "round", "trunc", "ceil", "ceiling", "floor" ->
          first.kind() == Kind.DECIMAL || arguments.size() == 2
              ? Content.of(SqliteFunctions.rounded(arguments))
              : Casts.SCALAR;
      case "lower", "upper" -> isSafe(name, List.of(first)) ? Content.STRING : Content.UNKNOWN;
      case "date_trunc", "date", "timezone" ->
          last.form() == Content.Form.REAL_TIME ? Casts.SCALAR.in(last.form()) : Casts.SCALAR;
      default -> signature.result();
    };
  }

  private static @Nullable Fact items(String name, List<Value> arguments) {
    return switch (name) {
      case "regexp_split_to_array", "tsvector_to_array", "array_positions" -> Fact.always();
      case "string_to_array" -> arguments.size() == 2 ? Fact.always() : null;
      case "array_cat" -> Value.itemsOf(arguments);
      case "array_remove" ->
          Expr.Literal.NULL.equals(arguments.get(1).content().literal())
              ? Fact.always()
              : arguments.get(0).items();
      default -> null;
    };
  }
}

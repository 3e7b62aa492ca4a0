package dev.querybundle.processor.infer;

import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import java.util.IdentityHashMap;
import java.util.List;

/** What a walk has found the names in a statement to mean, by the node that holds each. */
final class Resolved {
  /** The two columns that USING or NATURAL compares. */
  record Pair(Field left, Field right) {}

  final IdentityHashMap<Expr.Reference, Field> columns = new IdentityHashMap<>();
  final IdentityHashMap<From, Shape> items = new IdentityHashMap<>();
  final IdentityHashMap<From.Join, List<Pair>> merged = new IdentityHashMap<>();
}

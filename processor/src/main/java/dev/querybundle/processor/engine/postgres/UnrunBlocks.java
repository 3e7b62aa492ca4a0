package dev.querybundle.processor.engine.postgres;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Tokens;
import dev.querybundle.processor.analysis.Finding;
import dev.querybundle.processor.report.Message;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a probe's DO blocks hide from its later statements. A block is compiled but never run, since
 * it may do anything, so its DDL is not seen. Bodies are searched as text, which also finds what
 * stands in plain quotes or after EXECUTE.
 */
record UnrunBlocks(List<ProbeStatement> commands) {
  private static final String REMEDY =
      "move that DDL out of the block, or mark the query \"checked\": false";
  private static final String NAME = "(?:\"[^\"]++\"|[\\p{L}\\p{N}_]++)";
  private static final Pattern DDL = Pattern.compile("(?i)\\b(?:CREATE|ALTER|DROP)\\s");
  private static final Pattern CHANGE =
      Pattern.compile(
          "(?i)\\b(?<verb>ALTER|DROP)\\s++(?:(?:MATERIALIZED|FOREIGN)\\s++)?"
              + "(?:TABLE|VIEW|TYPE|DOMAIN|FUNCTION|PROCEDURE|SEQUENCE|SCHEMA)\\s++"
              + "(?:IF\\s++EXISTS\\s++)?(?:ONLY\\s++)?"
              + ("(?:" + NAME + "\\.)?(?<name>" + NAME + ")(?<rest>[^;]*+)"));
  private static final Pattern TAKES_AWAY = Pattern.compile("(?i)\\b(?:ALTER|DROP|RENAME)\\b");
  private static final Set<Message> ENDING_IN_A_REMEDY =
      Set.of(Message.NO_COLUMN, Message.NO_TABLE, Message.NO_FUNCTION, Message.ENGINE_REFUSES);

  /** The statements that would be checked against something that a block has changed or dropped. */
  List<Finding> staleNames() {
    List<Finding> findings = new ArrayList<>();
    Set<String> changed = new HashSet<>();
    for (ProbeStatement command : commands) {
      Tokens tokens = command.tokens();
      if (tokens.startWith("DO")) {
        addChanged(command, changed);
      } else if (!changed.isEmpty() && !tokens.startWith("DROP")) {
        IntStream.range(0, tokens.size())
            .filter(i -> changed.contains(tokens.name(i)))
            .limit(1)
            .forEach(i -> findings.add(stale(command, i)));
      }
    }
    return findings;
  }

  /** A refusal, with the block before it as a possible cause. */
  Finding explained(Finding finding) {
    if (!ENDING_IN_A_REMEDY.contains(finding.message())
        || commands.subList(0, finding.statement()).stream().noneMatch(UnrunBlocks::holdsDdl)) {
      return finding;
    }
    List<String> arguments = new ArrayList<>(finding.arguments());
    arguments.set(
        arguments.size() - 1,
        "the build does not run the DO block before it, so if this rests on the block's DDL, "
            + REMEDY);
    return new Finding(
        finding.message(), finding.statement(), finding.offset(), List.copyOf(arguments));
  }

  private static boolean holdsDdl(ProbeStatement command) {
    return command.tokens().startWith("DO") && DDL.matcher(command.tokens().sql()).find();
  }

  private static void addChanged(ProbeStatement block, Set<String> names) {
    Matcher change = CHANGE.matcher(block.tokens().sql());
    while (change.find()) {
      if (change.group("verb").equalsIgnoreCase("DROP")
          || TAKES_AWAY.matcher(change.group("rest")).find()) {
        names.add(Tokens.of(change.group("name"), Dialect.POSTGRESQL).name(0));
      }
    }
    names.remove("");
  }

  private static Finding stale(ProbeStatement command, int token) {
    return command.finding(
        Message.ENGINE_REFUSES,
        command.tokens().get(token).start(),
        "the build",
        "an earlier DO block, which it does not run, changes \""
            + command.tokens().name(token)
            + "\"",
        REMEDY);
  }
}

package org.lyapunov4j.internal.formats.script;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Follows the loops, conditions and functions of a script, none of which is run. */
final class Blocks {
  private static final Pattern OPENING =
      Pattern.compile("if|for|parfor|while|do|switch|try|unwind_protect|spmd|function");
  private static final Pattern MIDDLE =
      Pattern.compile("else|elseif|case|otherwise|catch|unwind_protect_cleanup");
  private static final Pattern CLOSING =
      Pattern.compile(
          "end(if|for|parfor|while|switch|function|spmd|_try_catch|_unwind_protect)?|until");

  /** After these a statement can follow without a comma. */
  private static final Pattern BARE =
      Pattern.compile("else|try|do|otherwise|unwind_protect(_cleanup)?");

  private final Deque<Token> open = new ArrayDeque<>();

  static boolean isKeyword(Token token) {
    return matches(OPENING, token) || matches(MIDDLE, token) || matches(CLOSING, token);
  }

  /** Whether the rest of the statement is one of its own. */
  static boolean takesNothing(Token token) {
    return matches(BARE, token);
  }

  /** Returns the keyword of the outermost block that the statement lies in or opens, if any. */
  @Nullable Token enter(List<Token> tokens) {
    Token outermost = open.peekLast();
    int depth = 0;
    for (Token token : Effects.isCommand(tokens) ? List.<Token>of() : tokens) {
      depth += token.nesting();
      // Inside brackets, end is an index.
      if (depth == 0 && matches(OPENING, token)) {
        open.push(token);
        outermost = outermost == null ? token : outermost;
      } else if (depth == 0 && matches(CLOSING, token)) {
        open.poll();
      }
    }
    return outermost;
  }

  boolean isOpen() {
    return !open.isEmpty();
  }

  /** A block that is still open. A function may end with the file. */
  @Nullable Token unclosed() {
    Token outermost = open.peekLast();
    return outermost == null || outermost.text().equals("function") ? null : outermost;
  }

  private static boolean matches(Pattern keywords, Token token) {
    return token.isName() && keywords.matcher(token.text()).matches();
  }
}

package org.lyapunov4j.internal.formats.script;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What a statement that is not evaluated can do to the variables. */
final class Effects {
  /** These run other code in the script's own workspace. */
  private static final Set<String> RUNNERS =
      Set.of("eval", "evalc", "evalin", "assignin", "run", "source", "feval");

  /** As statements of their own, these bring in variables or skip assignments. */
  private static final Set<String> LOADERS = Set.of("load", "uiimport", "uiopen", "return");

  /** These commands give their arguments new values. */
  private static final Set<String> DECLARATIONS = Set.of("global", "persistent", "syms", "catch");

  /** Any other word on its own may be the name of another script. */
  private static final Pattern WORD_WITHOUT_EFFECT =
      Pattern.compile(
          "clc|cl[af]|close|home|format|figure|hold|[snz]?grid|axis|axes|box|legend|colorbar|zoom|shg|gc[af]|drawnow|nexttile"
              + "|more|warning|tic|toc|whos?|disp|save|echo|diary|pause|beep|break|continue");

  /** A line such as {@code Ts 0.1} has lost its equals sign, and is no command. */
  private static final Pattern PART_OF_MODEL = Pattern.compile("[A-Ea-eKM]|[Tt]s|dt");

  private Effects() {}

  /** As in {@code hold on} or {@code subplot 211}, where the arguments are only text. */
  static boolean isCommand(List<Token> tokens) {
    return tokens.size() > 1
        && tokens.get(0).isName()
        && !Blocks.isKeyword(tokens.get(0))
        && tokens.get(1).afterSpace()
        && (tokens.get(1).kind() != Token.Kind.SIGN
            || (tokens.get(1).text().matches("--?|\\.|/")
                && tokens.size() > 2
                && !tokens.get(2).afterSpace()));
  }

  /** Whether it can assign to names that it does not show. */
  static boolean isUntraceable(List<Token> tokens, Workspace workspace) {
    Token first = tokens.get(0);
    boolean isVariable = workspace.has(first.text());
    boolean assigns = tokens.stream().anyMatch(Token::assigns) && !isCommand(tokens);
    if (!isVariable
        && !assigns
        && (LOADERS.contains(first.text()) || RUNNERS.contains(first.text()))) {
      return true;
    }
    if (isCommand(tokens)) {
      return false;
    }
    for (int k = 0; k + 1 < tokens.size(); k++) {
      Token token = tokens.get(k);
      if (token.isName()
          && RUNNERS.contains(token.text())
          && tokens.get(k + 1).is("(")
          && !workspace.has(token.text())) {
        return true;
      }
    }
    if (assigns || isVariable || Blocks.isKeyword(first) || !changedNames(tokens).isEmpty()) {
      return false;
    }
    boolean isCall = first.isName() && tokens.size() > 1 && tokens.get(1).is("(");
    boolean isField =
        first.text().contains(".") && workspace.has(first.text().replaceFirst("\\..*", ""));
    return !isCall && !isField && !WORD_WITHOUT_EFFECT.matcher(first.text()).matches();
  }

  /** The names that it assigns to, in whole or in part. */
  static List<String> changedNames(List<Token> tokens) {
    Token first = tokens.get(0);
    if (DECLARATIONS.contains(first.text())) {
      return names(tokens.subList(1, tokens.size()));
    }
    if (isCommand(tokens)) {
      return PART_OF_MODEL.matcher(first.text()).matches() ? List.of(first.text()) : List.of();
    }
    int[] openings = openings(tokens);
    List<String> changed = new ArrayList<>();
    int depth = 0;
    for (int k = 0; k < tokens.size(); k++) {
      Token token = tokens.get(k);
      depth += token.nesting();
      boolean steps = token.is("++") || token.is("--");
      // In a call, Name=value is an option. Only a loop's header assigns inside parentheses.
      if (steps || (token.assigns() && (depth == 0 || Blocks.isKeyword(first) || !token.is("=")))) {
        changed.addAll(target(tokens, openings, k - 1));
      }
      if (steps) {
        changed.addAll(names(tokens.subList(k + 1, Math.min(k + 2, tokens.size()))));
      }
    }
    return changed;
  }

  /** Walks back over indices and fields, from the last token of what is assigned to. */
  private static List<String> target(List<Token> tokens, int[] openings, int last) {
    int at = last;
    while (at >= 0) {
      Token token = tokens.get(at);
      if (token.is("]")) {
        return outerNames(tokens, openings, at);
      }
      if (token.nesting() < 0) {
        at = openings[at] - 1;
      } else if (token.is(".") || (token.isName() && at > 0 && tokens.get(at - 1).is("."))) {
        at--;
      } else {
        return names(List.of(token));
      }
    }
    return List.of();
  }

  /** Those of a list such as {@code [x(k), y]}, without the k. */
  private static List<String> outerNames(List<Token> tokens, int[] openings, int closing) {
    List<String> found = new ArrayList<>();
    for (int at = closing - 1; at > openings[closing]; at--) {
      found.addAll(0, names(List.of(tokens.get(at))));
      at = tokens.get(at).nesting() < 0 ? openings[at] : at;
    }
    return found;
  }

  /** For each closing bracket, the place of its opening one. */
  private static int[] openings(List<Token> tokens) {
    int[] openings = new int[tokens.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int k = 0; k < openings.length; k++) {
      if (tokens.get(k).nesting() > 0) {
        open.push(k);
      } else if (tokens.get(k).nesting() < 0) {
        openings[k] = open.isEmpty() ? k : open.pop();
      }
    }
    return openings;
  }

  private static List<String> names(List<Token> tokens) {
    return tokens.stream().filter(Token::isName).map(Token::text).toList();
  }
}

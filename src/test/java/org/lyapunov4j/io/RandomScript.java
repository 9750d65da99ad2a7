package org.lyapunov4j.io;

import java.util.Random;
import java.util.SplittableRandom;

/** Draws a script that ends by assigning X. Its spaces are random, so many are not valid. */
final class RandomScript {
  private static final String[] NUMBERS = {
    "1", "2", "3", "0", "0.5", ".25", "4.", "1e1", "2.5e-1", "1.5", "100", "pi"
  };
  private static final String[] FUNCTIONS = {
    "sqrt", "exp", "log", "log10", "log2", "abs", "sin", "cos", "tan", "atan", "tanh", "sind",
    "cosd", "deg2rad", "asin", "sign"
  };
  private static final String[] OPERATORS = {
    "+", "-", "+", "-", "*", "*", "/", "\\", "^", ".*", "./", ".^"
  };

  /**
   * Statements with subscripts, and those that are not evaluated. Some of them change a variable.
   */
  private static final String[] OTHERS = {
    "for k = 1:2, y(k) = a; end",
    "for k = 1:2\n a = a + k;\nend",
    "if a > 0 b = 7; end",
    "if 1, y = 1; else M = 2; end",
    "s = 'it''s; a = 9 % no';",
    "s = \"a = 9, #\";",
    "% a = 9",
    "%{\na = 9\n%}",
    "M(1) = 5;",
    "M(:, end) = v; v(2) = a;",
    "M(2, :) = b; v(:) = M(:, 1);",
    "y(2, 3) = a; M = y(:, [3 1]) + eye(2);",
    "y = v; y(4) = b; v = y(end:-2:1);",
    "M(1:2, 1) = [b 4]; M(end) = 9;",
    "y = M; y(3, :) = v; M = y(2:end, :);",
    "v(1) = [];",
    "[a, y] = deal(5, 6);",
    "a += 1;",
    "b++;",
    "y = !a; b = 6;",
    "y = a'; b = 8; % '",
    "y = a '; b = 8; % '",
    "y = [a ']; b = 8; % '];",
    "format long",
    "clear b",
    "eval('a = 5;');",
    "while 0, end, a = 5;",
    "y = M(end); b = 2;",
    "switch 1, case 1, b = 5; end",
    "try, a = 5; catch, end",
    "pi = 3;",
    "do a = 2; until 1",
    "y = {1, 'a = 2'};"
  };

  private final Random random;

  private RandomScript(long seed) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
  }

  static String draw(long seed) {
    return new RandomScript(seed).script();
  }

  private String script() {
    StringBuilder script = new StringBuilder("a = 2; b = -3; v = [1 2]; M = [1 2; 3 5];\n");
    for (int k = random.nextInt(3); k > 0; k--) {
      String assignment = pick("a = ", "b=") + scalar(2) + ";";
      script.append(random.nextBoolean() ? pick(OTHERS) : assignment).append('\n');
    }
    return script + "X = " + matrix(3, random.nextInt(1, 3), random.nextInt(1, 4)) + ";\n";
  }

  private String scalar(int depth) {
    return switch (depth <= 0 ? random.nextInt(2) : random.nextInt(9)) {
      case 0 -> pick(NUMBERS);
      case 1 ->
          pick(
              "a",
              "b",
              "a",
              "b",
              "v(2)",
              "M(2, 1)",
              "M(end)",
              "M (3)",
              "v(end -1)",
              "M(v(1), end)");
      case 2 -> pick("-", "-", "+") + space() + scalar(depth - 1);
      case 3 -> "(" + space() + scalar(depth - 1) + space() + ")";
      case 4 -> pick(FUNCTIONS) + pick("", "", "", " ") + "(" + scalar(depth - 1) + ")";
      case 5 -> scalar(depth - 1) + pick("'", "'", ".'", " '", " .'");
      default -> scalar(depth - 1) + space() + pick(OPERATORS) + space() + scalar(depth - 1);
    };
  }

  /** Of this shape, unless the spaces decide otherwise. */
  private String matrix(int depth, int rows, int columns) {
    if (rows * columns == 1 && random.nextInt(4) > 0) {
      return scalar(depth);
    }
    return switch (depth <= 0 ? 0 : random.nextInt(12)) {
      case 0 -> leaf(rows, columns);
      case 1 -> matrix(depth - 1, columns, rows) + pick("'", ".'");
      case 2 ->
          matrix(depth - 1, rows, 2) + space() + "*" + space() + matrix(depth - 1, 2, columns);
      case 3 -> matrix(depth - 1, rows, columns) + space() + pick(OPERATORS) + space() + scalar(1);
      case 4 ->
          matrix(depth - 1, rows, columns)
              + space()
              + pick("+", "-", ".*")
              + space()
              + matrix(depth - 1, rows, columns);
      case 5 ->
          rows == columns
              ? "diag(" + matrix(depth - 1, 1, rows) + pick(")", ")", ", -1)")
              : "-" + leaf(rows, columns);
      default -> blocks(depth, rows, columns);
    };
  }

  private String leaf(int rows, int columns) {
    if (columns == 2 && rows <= 2 && random.nextBoolean()) {
      return rows == 1
          ? pick("v", "v", "M(1, :)", "v(:)'", "M(2:3)", "v([2; 1])", "(v / M)")
          : pick("M", "M", "inv(M)", "M(:, [2 1])", "v([1 2; 2 1])", "(M \\ M')");
    }
    return pick("eye", "ones", "zeros") + "(" + rows + "," + space() + columns + ")";
  }

  private String blocks(int depth, int rows, int columns) {
    StringBuilder text = new StringBuilder("[" + space());
    for (int i = 0, height; i < rows; i += height) {
      height = random.nextInt(3) == 0 ? rows - i : 1;
      text.append(
          i == 0
              ? ""
              : pick(";", "; ", " ;", "\n", ";\n", " % row\n", ",\n", " ...\n\n", "; ...\n"));
      for (int j = 0, width; j < columns; j += width) {
        width = random.nextInt(3) == 0 ? columns - j : 1;
        text.append(j == 0 ? "" : pick(" ", " ", "  ", "\t", ",", ", ", " ,", " ...\n", " [] "));
        text.append(matrix(depth - 1, height, width));
      }
    }
    return text + space() + pick("]", "]", "]", ";]", ",]");
  }

  private String space() {
    return random.nextInt(40) == 0 ? " ...\n" : pick("", "", " ");
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}

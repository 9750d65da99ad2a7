package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.text.Line;

/** Evaluates the tokens of one expression by recursive descent, with MATLAB's precedence. */
final class Expression {
  private static final int DEEPEST_NESTING = 64;
  private static final Set<String> PRODUCTS = Set.of("*", "/", "\\", ".*", "./", ".\\");

  /** What the names of an expression stand for. */
  interface Scope {
    /** Null if the name is that of no variable. */
    @Nullable Matrix valueOf(Token name) throws FormatException;
  }

  private final List<Token> tokens;
  private final Token end;
  private final Scope scope;
  private final Arithmetic arithmetic;
  private int position;
  private int depth;

  /** Directly inside brackets a space can part two entries, and a line's end two rows. */
  private boolean inBrackets;

  private Expression(List<Token> tokens, int line, Scope scope, Arithmetic arithmetic) {
    this.tokens = tokens;
    this.end =
        new Token(
            Token.Kind.SIGN,
            "",
            tokens.isEmpty() ? line : tokens.get(tokens.size() - 1).line(),
            true);
    this.scope = scope;
    this.arithmetic = arithmetic;
  }

  /** The line is named if there are no tokens. */
  static Matrix evaluate(List<Token> tokens, int line, Scope scope, Arithmetic arithmetic)
      throws FormatException {
    Expression expression = new Expression(tokens, line, scope, arithmetic);
    Matrix value = expression.sum();
    expression.expect("");
    return value;
  }

  private Matrix sum() throws FormatException {
    Matrix value = product();
    while (isSign(peek()) && !startsEntry()) {
      value = arithmetic.apply(next(), value, product());
    }
    return value;
  }

  /** {@code [1 -2]} has two entries, while {@code [1 - 2]} and {@code [1-2]} have one. */
  private boolean startsEntry() {
    return inBrackets && peek().afterSpace() && !at(position + 1).afterSpace();
  }

  private Matrix product() throws FormatException {
    Matrix value = signed(false);
    while (peek().kind() == Token.Kind.SIGN && PRODUCTS.contains(peek().text())) {
      value = arithmetic.apply(next(), value, signed(false));
    }
    return value;
  }

  /** A sign binds less tightly than a power, so {@code -2^2} is -4. */
  private Matrix signed(boolean isExponent) throws FormatException {
    Token first = peek();
    boolean negative = false;
    while (isSign(peek())) {
      negative ^= next().is("-");
    }
    Matrix value = isExponent ? primary() : power();
    // Versions of MATLAB and Octave differ on 2^-1^2.
    if (isExponent && isSign(first) && (isPower(peek()) || isTranspose(peek()))) {
      throw peek().fault("put the exponent that has a sign in parentheses");
    }
    return negative ? arithmetic.map(first, value, entry -> -entry) : value;
  }

  private Matrix power() throws FormatException {
    Matrix value = primary();
    while (isPower(peek()) || isTranspose(peek())) {
      Token operator = next();
      if (inBrackets && operator.is("'") && operator.afterSpace()) {
        throw unexpected(operator);
      }
      value =
          isPower(operator)
              ? arithmetic.apply(operator, value, signed(true))
              : arithmetic.transposed(operator, value);
    }
    return value;
  }

  private Matrix primary() throws FormatException {
    Token token = next();
    if (token.kind() == Token.Kind.NUMBER) {
      return Arithmetic.scalar(new Line(token.line(), "").value(token.text()));
    }
    if (token.isName()) {
      return named(token);
    }
    if (token.is("[")) {
      return blocks(token);
    }
    if (!token.is("(")) {
      throw unexpected(token);
    }
    boolean outside = enter(token, false);
    Matrix value = sum();
    leave(")", outside);
    return value;
  }

  private Matrix named(Token name) throws FormatException {
    Matrix value = scope.valueOf(name);
    boolean called = peek().is("(") && !(inBrackets && peek().afterSpace());
    if (value != null && called) {
      throw name.fault("the index of " + name.text() + " is not evaluated");
    }
    if (value != null) {
      return value;
    }
    if (!Functions.has(name.text())) {
      throw name.fault(
          called
              ? "the function " + name.text() + " is not evaluated"
              : name.text() + " has no value here");
    }
    List<Matrix> arguments = new ArrayList<>();
    if (called) {
      boolean outside = enter(next(), false);
      while (!peek().is(")")) {
        if (!arguments.isEmpty()) {
          expect(",");
        }
        arguments.add(sum());
      }
      leave(")", outside);
    }
    return new Functions(arithmetic).call(name, arguments);
  }

  private Matrix blocks(Token opening) throws FormatException {
    boolean outside = enter(opening, true);
    List<Matrix> rows = new ArrayList<>();
    while (!peek().is("]")) {
      Token first = peek();
      if (endsRow(first)) {
        next();
        continue;
      }
      Matrix row = row();
      if (row.rows() + row.columns() == 0) {
        continue;
      }
      if (!rows.isEmpty() && row.columns() != rows.get(0).columns()) {
        throw first.fault(
            "this row has "
                + row.columns()
                + " numbers, but the first row has "
                + rows.get(0).columns());
      }
      rows.add(row);
    }
    leave("]", outside);
    return arithmetic.joined(opening, rows, true);
  }

  private Matrix row() throws FormatException {
    Token first = peek();
    List<Matrix> blocks = new ArrayList<>();
    boolean likePython = true;
    boolean afterComma = true;
    while (!endsRow(peek())) {
      if (!afterComma && !peek().afterSpace()) {
        throw unexpected(peek());
      }
      likePython &= afterComma && peek().is("[");
      Matrix block = sum();
      likePython &= block.rows() == 1 && at(position - 1).is("]");
      blocks.add(block);
      afterComma = peek().is(",");
      position += afterComma ? 1 : 0;
    }
    if (likePython && blocks.size() > 1) {
      throw first.fault(
          "these lists are rows in Python, but one long row in MATLAB. Put a semicolon between"
              + " rows, or drop the inner brackets");
    }
    return arithmetic.joined(first, blocks, false);
  }

  /** Returns what {@link #leave} restores. */
  private boolean enter(Token opening, boolean brackets) throws FormatException {
    if (++depth > DEEPEST_NESTING) {
      throw opening.fault("brackets are nested more than " + DEEPEST_NESTING + " deep");
    }
    boolean outside = inBrackets;
    inBrackets = brackets;
    return outside;
  }

  private void leave(String closing, boolean outside) throws FormatException {
    expect(closing);
    depth--;
    inBrackets = outside;
  }

  private void expect(String sign) throws FormatException {
    Token token = next();
    if (!token.is(sign)) {
      throw unexpected(token);
    }
  }

  private Token peek() {
    while (!inBrackets && at(position).is(Token.LINE_END)) {
      position++;
    }
    return at(position);
  }

  private Token next() {
    Token token = peek();
    position++;
    return token;
  }

  private Token at(int index) {
    return index < tokens.size() ? tokens.get(index) : end;
  }

  private static FormatException unexpected(Token token) {
    if (token.is("") || endsRow(token) || token.is(",") || token.is(")")) {
      return token.fault("a number is missing");
    }
    return token.fault(Text.quoted(token.text()) + " is not evaluated");
  }

  private static boolean endsRow(Token token) {
    return token.is(";") || token.is("]") || token.is(Token.LINE_END);
  }

  private static boolean isSign(Token token) {
    return token.is("+") || token.is("-");
  }

  private static boolean isPower(Token token) {
    return token.is("^") || token.is(".^");
  }

  private static boolean isTranspose(Token token) {
    return token.is("'") || token.is(".'");
  }
}

package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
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

  /** What {@code end} stands for in the subscript that is being read, or -1 outside any. */
  private long extent = -1;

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

  /** The new value of the variable in a statement such as {@code A(1, :) = 0}. */
  static Matrix evaluateAssignment(List<Token> tokens, int line, Scope scope, Arithmetic arithmetic)
      throws FormatException {
    Expression expression = new Expression(tokens, line, scope, arithmetic);
    Token name = expression.next();
    Matrix old = Objects.requireNonNullElse(scope.valueOf(name), Matrix.identity(0));
    Subscripts places = expression.subscripts(name, old);
    expression.expect("=");
    Matrix value = expression.sum();
    expression.expect("");
    return places.written(old, value, arithmetic);
  }

  private Subscripts subscripts(Token name, Matrix matrix) throws FormatException {
    boolean outside = enter(next(), false);
    long outerExtent = extent;
    boolean isLinear = ModelCalls.split(tokens, position).size() == 1;
    List<Subscripts.Index> indices = new ArrayList<>();
    do {
      if (!indices.isEmpty()) {
        expect(",");
      }
      extent =
          isLinear
              ? Shape.of(matrix).entries()
              : indices.isEmpty() ? matrix.rows() : matrix.columns();
      indices.add(
          peek().is(":")
              ? new Subscripts.Index(arithmetic.make(next(), 1, extent, (i, j) -> j + 1), true)
              : new Subscripts.Index(range(), false));
    } while (!peek().is(")"));
    extent = outerExtent;
    leave(")", outside);
    return new Subscripts(name, indices).checked();
  }

  /** A value, or whole numbers as in {@code 1:3} and {@code 5:-2:1}. */
  private Matrix range() throws FormatException {
    List<Matrix> parts = new ArrayList<>(List.of(sum()));
    Token colon = peek();
    while (peek().is(":") && parts.size() < 3) {
      next();
      parts.add(sum());
    }
    if (parts.size() == 1) {
      return parts.get(0);
    }
    long first = Functions.whole(colon, parts.get(0));
    long step = parts.size() == 3 ? Functions.whole(colon, parts.get(1)) : 1;
    long last = Functions.whole(colon, parts.get(parts.size() - 1));
    return arithmetic.make(
        colon,
        1,
        step == 0 ? 0 : Math.max(0, Math.floorDiv(last - first, step) + 1),
        (i, j) -> first + (double) step * j);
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
    if (name.text().equals("end") && extent >= 0) {
      return Arithmetic.scalar((double) extent);
    }
    Matrix value = scope.valueOf(name);
    boolean called = peek().is("(") && !(inBrackets && peek().afterSpace());
    if (value != null) {
      return called ? subscripts(name, value).read(value, arithmetic) : value;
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

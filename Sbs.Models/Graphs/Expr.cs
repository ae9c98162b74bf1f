namespace Sbs.Models;

/// <summary>
/// A number, a vector or a matrix in a program: data, a parameter, or something worked out from those. It is immutable. Numbers and
/// arrays convert to it by themselves. Operators work value by value; a number goes with any shape, and a vector with each row of a matrix.
/// </summary>
/// <remarks>Shapes that do not fit throw an <see cref="SbsException"/> that names both sides.</remarks>
public sealed partial class Expr
{
    private const int DepthShown = 3;

    private readonly string? name;

    private Expr(Shape shape, Operation? operation, Expr[] inputs, double[]? values, string? name) =>
        (Shape, Operation, Inputs, Values, this.name) = (shape, operation, inputs, values, name);

    /// <summary>The number of values that it holds.</summary>
    public int Length => Shape.Length;

    internal Shape Shape { get; }

    /// <summary>Null for data and for unknowns.</summary>
    internal Operation? Operation { get; }

    internal Expr[] Inputs { get; }

    /// <summary>Known for data and for all that follows from data alone, which still remembers how it was made.</summary>
    internal double[]? Values { get; }

    /// <summary>One value of a vector, or one row of a matrix. Indices count from 0.</summary>
    public Expr this[int index] =>
        Run(Checked(index, Shape.Rows) * Shape.Columns, Shape.Rank == 2 ? Shape.Vector(Shape.Columns) : Shape.Scalar);

    /// <summary>The same, where <c>^1</c> is the last value or the last row.</summary>
    public Expr this[Index index] => this[index.GetOffset(Shape.Rows)];

    /// <summary>A run of the values of a vector, or of the rows of a matrix.</summary>
    public Expr this[Range range] => Rows(range) is var (first, count) ? Run(first * Shape.Columns, WithRows(count)) : this;

    /// <summary>The values or the rows at some indices, such as each observation's group.</summary>
    public Expr this[IReadOnlyList<int> indices] => Pick(
        [.. indices.SelectMany(index => Enumerable.Range(Checked(index, Shape.Rows) * Shape.Columns, Shape.Columns))],
        WithRows(indices.Count));

    /// <summary>One value of a matrix.</summary>
    public Expr this[int row, int column] => this[.., column][row];

    /// <summary>A part of a column of a matrix, or with <c>..</c> all of it.</summary>
    public Expr this[Range rows, int column] => Shape.Rank == 2 && Rows(rows) is var (first, count)
        ? Pick(Spans.Tabulate(count, row => ((first + row) * Shape.Columns) + Checked(column, Shape.Columns)), Shape.Vector(count))
        : throw Mistake.InShape("A second index", "a matrix", this);

    /// <summary>A number.</summary>
    public static implicit operator Expr(double value) => Data([value], Shape.Scalar);

    /// <summary>A copy of a vector.</summary>
    public static implicit operator Expr(double[] values) => Data([.. values], Shape.Vector(values.Length));

    /// <summary>A vector, such as a column from <c>Table.NumbersIn</c>.</summary>
    public static implicit operator Expr(ImmutableArray<double> values) => Data([.. values], Shape.Vector(values.Length));

    /// <summary>A copy of a vector of whole numbers.</summary>
    public static implicit operator Expr(int[] values) => Data([.. values], Shape.Vector(values.Length));

    /// <summary>A copy of a matrix.</summary>
    public static implicit operator Expr(double[,] values) =>
        Data([.. values.Cast<double>()], Shape.Matrix(values.GetLength(0), values.GetLength(1)));

    /// <summary>The sum, value by value.</summary>
    public static Expr operator +(Expr left, Expr right) => left.Is(0) ? right : right.Is(0) ? left : Map(Arithmetic.Add, left, right);

    /// <summary>The difference, value by value.</summary>
    public static Expr operator -(Expr left, Expr right) => right.Is(0) ? left : Map(Arithmetic.Subtract, left, right);

    /// <summary>The product, value by value. <see cref="Dot"/> is the product of matrices.</summary>
    public static Expr operator *(Expr left, Expr right) => left.Is(1) ? right : right.Is(1) ? left : Map(Arithmetic.Multiply, left, right);

    /// <summary>The quotient, value by value.</summary>
    public static Expr operator /(Expr left, Expr right) =>
        right.Is(1) ? left
        : left.Length > 1 && right.Shape.Rank == 0 && (left.Values is null || right.Values is null) ? left * (1 / right)
        : Map(Arithmetic.Divide, left, right);

    /// <summary>Each value with the other sign.</summary>
    public static Expr operator -(Expr value) => -1 * value;

    /// <summary>Its name, or how it was made.</summary>
    public override string ToString() => Show(DepthShown);

    internal static Expr Data(double[] values, Shape shape) => new(shape, null, [], values, null);

    /// <summary>Values that a tape is given.</summary>
    internal static Expr Unknown(string name, Shape shape) => new(shape, null, [], null, name);

    /// <summary>A node. If its inputs are all known, it is worked out at once.</summary>
    internal static Expr Of(Operation operation, Shape shape, params Expr[] inputs)
    {
        var node = new Expr(shape, operation, inputs, null, null);
        return Array.TrueForAll(inputs, input => input.Values is not null) ? new(shape, operation, inputs, Fold(node), null) : node;
    }

    /// <summary>An operation that works value by value.</summary>
    internal static Expr Map(Operation operation, params Expr[] inputs)
    {
        var widest = inputs.MaxBy(input => input.Shape.Rank)!;
        if (Array.Find(inputs, input => Shape.Common(input.Shape, widest.Shape) is null) is { } misfit)
        {
            bool isFirst = misfit == inputs[0];
            throw Mistake.InShapes(Wording.Quote(operation.Name), isFirst ? misfit : widest, isFirst ? widest : misfit);
        }

        if (operation is Pointwise { IsDear: true } && inputs is [{ Shape.Rank: 0, Values: null } shared, { Values: { } data }]
            && data.Distinct().ToArray() is var distinct && 2 * distinct.Length <= data.Length)
        {
            var places = distinct.Index().ToDictionary(value => value.Item, value => value.Index);
            return Map(operation, shared, distinct).Pick(Array.ConvertAll(data, value => places[value]), widest.Shape);
        }

        return Of(operation, widest.Shape, Array.ConvertAll(inputs, input => input.Shape.Rank == 0 ? input : input.Spread(widest.Shape)));
    }

    /// <summary>The same values under a name, for messages.</summary>
    internal Expr Named(string shown) => new(Shape, new Indexing.View(0), [this], Values, shown);

    /// <summary>Its values from one place on, in some shape.</summary>
    internal Expr Run(int first, Shape shape) => first == 0 && shape == Shape ? this : Of(new Indexing.View(first), shape, this);

    internal Expr Pick(int[] places, Shape shape) => Of(new Indexing.Pick(places), shape, this);

    /// <summary>Repeated to fill a shape that it combines with.</summary>
    internal Expr Spread(Shape shape) =>
        shape == Shape ? this
        : Shape.Rank == 0 ? Of(Arithmetic.Add, shape, Data(new double[shape.Length], shape), this)
        : Pick(Spans.Tabulate(shape.Length, cell => cell % Length), shape);

    /// <summary>One number for each row, repeated along that row of a shape.</summary>
    internal Expr AlongRows(Shape shape) => Shape.Rank == 0 ? this : Pick(Spans.Tabulate(shape.Length, cell => cell / shape.Width), shape);

    internal bool Is(double number) => Shape.Rank == 0 && Values?[0] == number;

    /// <summary>The input, if this is the result of that operation.</summary>
    internal Expr? ArgumentOf(Operation operation) => Operation == operation ? Inputs[0] : null;

    private static double[] Fold(Expr node)
    {
        var slots = new Slot[node.Inputs.Length];
        var values = new double[node.Length + (node.Operation is Indexing.View ? 0 : node.Inputs.Sum(input => input.Length))];
        if (node.Operation is Indexing.View view)
        {
            node.Inputs[0].Values.AsSpan(view.First, node.Length).CopyTo(values);
            return values;
        }

        for (int input = 0, next = node.Length; input < slots.Length; next += node.Inputs[input++].Length)
        {
            slots[input] = new(next, node.Inputs[input].Length, WantsSlopes: false);
            node.Inputs[input].Values!.CopyTo(values, next);
        }

        node.Operation!.Forward(new(values, [], slots, new(0, node.Length, false), new double[node.Operation.ScratchLength(node)]));
        return values[..node.Length];
    }

    private Shape WithRows(int count) => Shape.Rank == 2 ? Shape.Matrix(count, Shape.Columns) : Shape.Vector(count);

    private int Checked(int index, int count) => Shape.Rank > 0 && index >= 0 && index < count
        ? index
        : throw Mistake.Of(Invariant.Say($"There is no index {index} in {this}, which is {Shape}. Indices count from 0."));

    private (int First, int Count) Rows(Range range)
    {
        int first = Checked(range.Start.GetOffset(Shape.Rows), Shape.Rows);
        return (first, Checked(range.End.GetOffset(Shape.Rows) - 1, Shape.Rows) + 1 - first);
    }

    private string Show(int depth)
    {
        string Part(int input) => Inputs[input].Show(depth - 1);
        return name is not null ? Wording.Quote(name)
            : Values is not null ? (Shape.Rank == 0 ? Invariant.Say($"{Values[0]:G6}") : $"[{Invariant.List(Values, 3)}]")
            : Operation is Indexing.View or Indexing.Pick ? $"{(depth > -DepthShown ? Part(0) : "")}[…]"
            : depth <= 0 ? "…"
            : Operation!.Name.Length > 1
                ? $"{Operation.Name}({Part(0)}{(Inputs.Length == 2 ? $", {Part(1)}" : Inputs.Length > 2 ? ", …" : "")})"
            : depth == DepthShown ? $"{Part(0)} {Operation.Name} {Part(1)}"
            : $"({Part(0)} {Operation.Name} {Part(1)})";
    }
}

namespace StreamSim.Store.Queries;

/// <summary>The SQL of the views <c>modes</c> and <c>shapes</c>.</summary>
internal static class ModeViews
{
    public const string PartColumns =
        "shape DOUBLE, mode DOUBLE, frequency DOUBLE, decay DOUBLE, residual DOUBLE, phase_speed DOUBLE, group_speed DOUBLE";

    public const string PointColumns = "x DOUBLE, y DOUBLE, z DOUBLE";

    public const string FrameColumns = "p FLOAT, ux FLOAT, uy FLOAT, uz FLOAT, p_im FLOAT, ux_im FLOAT, uy_im FLOAT, uz_im FLOAT";

    public static string Modes(string parts) =>
        $"""
            SELECT run_id, mode::BIGINT AS mode, frequency, decay, decay / sqrt(decay * decay + pow(2 * pi() * frequency, 2)) AS damping_ratio,
                residual, phase_speed, group_speed, shape::BIGINT AS shape
            FROM ({parts})
            """;

    /// <summary>A frame's rows are its run's points, in order, and its file's number is one less than the shape's.</summary>
    public static string Shapes(string modes, string points, string frames) =>
        $"""
            SELECT run_id, mode, frequency, shape, file_row_number AS point, x, y, z, p, ux, uy, uz, p_im, ux_im, uy_im, uz_im
            FROM (SELECT *, regexp_extract(filename, '(\d+)\.parquet$', 1)::BIGINT + 1 AS shape FROM ({frames}))
            JOIN ({points}) USING (run_id, file_row_number)
            JOIN ({modes}) USING (run_id, shape)
            """;
}

"""Polars, with nulls for missing. Each axis gets the layouts that suit it, built beforehand."""

import operator
from functools import cache, partial
from operator import methodcaller

import polars as pl
from host import FORMULAS, REDUCTIONS, each, serve


def series(values):
    return pl.Series("x", values.ravel(), nan_to_null=True)


@cache
def lines(x, axis):
    """The lines along an axis: as the columns of a frame, and as the rows of an Array column."""
    values = x.nan_a.T if axis == 0 else x.nan_a
    frame = pl.DataFrame([series(line).alias(str(i)) for i, line in enumerate(values)])
    return frame, series(values).reshape(values.shape)


def reduction(x, case):
    name = case.operation.replace("argmax", "arg_max")
    arguments = {"var": [0], "std": [0], "quantile": [getattr(case, "q", None), "linear"]}
    reduce = methodcaller(name, *arguments.get(name, []))
    if case.axis is None:
        column = series(x.nan_a)
        query = column.to_frame().lazy().select(reduce(pl.all()))
        return [partial(reduce, column), partial(query.collect, engine="streaming")]
    frame, rows = lines(x, case.axis)
    return [partial(frame.select, reduce(pl.all())), partial(reduce, rows.arr)]


def arithmetic(x, case):
    apply = {"add": operator.add, "divide": operator.truediv}[case.operation]
    a, b = series(x.nan_a), series(x.nan_b)
    query = pl.LazyFrame({"a": a, "b": b}).select(apply(pl.col("a"), pl.col("b")))
    return [partial(apply, a, b), partial(query.collect, engine="streaming")]


def formula(x, case):
    frame = pl.LazyFrame({"a": series(x.nan_a), "b": series(x.nan_b)})
    query = frame.select(FORMULAS[case.operation](pl.col("a"), pl.col("b")))
    return [partial(query.collect, engine=engine) for engine in ("in-memory", "streaming")]


def cast(x, case):
    return partial(series(x.nan_a).cast, pl.Float16) if case.to == "float16" else []


def grouped(x, case):
    reduce = {"groupMean": pl.col("x").mean(), "groupStd": pl.col("x").std()}[case.operation]
    frame = pl.LazyFrame({"key": x.keys(case.groups), "x": series(x.nan_a)})
    query = frame.group_by("key").agg(reduce).sort("key").select("x")
    return [partial(query.collect, engine=engine) for engine in ("in-memory", "streaming")]


def resample(x, _):
    times = x.keys(200).cumsum(dtype="i8").astype("M8[ms]")
    frame = pl.DataFrame({"time": times, "x": series(x.nan_a)})
    return lambda: frame.group_by_dynamic("time", every="1m").agg(pl.col("x").mean())["x"]


def rolling(x, case):
    column = series(x.nan_a)
    move = {"rollingMean": column.rolling_mean, "rollingMedian": column.rolling_median}
    return partial(move[case.operation], case.window, min_samples=1)


serve(
    f"Polars {pl.__version__}",
    {
        **each([*REDUCTIONS, "median", "quantile"], reduction),
        "sort": lambda x, _: partial(series(x.nan_a).sort, nulls_last=True),
        **each(["add", "divide"], arithmetic),
        "maskedInvalid": lambda x, _: partial(pl.Series(x.nan_a.ravel()).fill_nan, None),
        "filled": lambda x, case: partial(series(x.nan_a).fill_null, case.fill),
        "compressed": lambda x, _: series(x.nan_a).drop_nulls,
        "astype": cast,
        **each(FORMULAS, formula),
        **each(["groupMean", "groupStd"], grouped),
        "resample": resample,
        **each(["rollingMean", "rollingMedian"], rolling),
        "ffill": lambda x, _: series(x.nan_a).forward_fill,
        "readCsv": lambda x, _: partial(pl.read_csv, x.spec["data"]),
    },
    lambda result, *_: [result.to_numpy() if hasattr(result, "to_numpy") else result],
)

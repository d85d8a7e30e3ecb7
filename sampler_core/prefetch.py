"""A hint to the processor to start loading memory that a compiled function will soon read."""

from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from sampler_core.arrays import Array

if TYPE_CHECKING:

    def prefetch(array: Array, index: int) -> None:
        """Start loading item `index` of a contiguous array, counted flat. An index out of range is harmless."""

else:

    @intrinsic
    def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            data = context.make_array(array)(context, builder, arguments[0]).data
            position = context.cast(builder, arguments[1], index, types.intp)
            address = builder.bitcast(builder.gep(data, [position]), cgutils.voidptr_t)
            word = ir.IntType(32)
            hint_type = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
            hint = cgutils.get_or_insert_function(builder.module, hint_type, "llvm.prefetch.p0")
            # The second-level cache can wait on more lines at once than the first.
            for_reading, second_level, as_data = word(0), word(2), word(1)
            builder.call(hint, [address, for_reading, second_level, as_data])
            return context.get_dummy_value()

        return types.void(array, index), generate

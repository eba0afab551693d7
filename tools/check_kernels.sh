#!/bin/sh
# Build the kernels apart from the checkout with special flags, and test each SIMD path on that build.
# The Makefile's targets `sanitize`, `sanitize-short` and `emulate` call this, and set PY, BUILD and TEST_PATH.
set -eu

mode=$1
copy=$PWD/build/$mode
rm -rf "$copy" && mkdir -p "$copy"
tar cf - --exclude='*.so' --exclude=__pycache__ sage_bms tests setup.py setup.cfg pyproject.toml README.md LICENSE | tar xf - -C "$copy"
cd "$copy"

if [ "$mode" != emulate ]; then
    checks="-fsanitize=address,undefined -fno-sanitize-recover=all"
    if ! echo 'int main(void) { return 0; }' | ${CC:-cc} $checks -x c - -o probe || [ ! -f "$(${CC:-cc} -print-file-name=libasan.so)" ]; then
        echo "NOT RUN: $mode needs GCC's sanitizer libraries, which ${CC:-cc} lacks"
        [ "$mode" = sanitize-short ]
        exit
    fi
    export SAGE_BMS_CFLAGS="-O1 -g -fno-wrapv $checks" LDFLAGS="$checks"
else
    export SAGE_BMS_CFLAGS="-O1 -DSB_EMULATE -Wno-psabi"
fi
eval "$BUILD setup.py -q build_ext --inplace -j 2"

export PYTHONPATH="$copy:$TEST_PATH"
if [ "$mode" != emulate ]; then
    # Python and Sage leak by design, Sage handles signals itself, and its C++ libraries throw exceptions.
    LD_PRELOAD="$(${CC:-cc} -print-file-name=libasan.so) $(${CC:-cc} -print-file-name=libstdc++.so)"
    export LD_PRELOAD
    export ASAN_OPTIONS=detect_leaks=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0:handle_segv=0:handle_sigbus=0:handle_sigfpe=0:use_sigaltstack=0
fi

paths=$($PY -c 'from sage_bms.kernels._field import available_simd; print(*reversed(available_simd()))')
# These reach all the code that differs between the paths. The other kernels are tested on the first path alone.
simd_tests="tests/kernels tests/arrays/test_engine.py tests/arrays/test_large_tables.py tests/codes/alternant/test_decoders.py tests/codes/families/reed_solomon tests/univariate/test_circulants.py tests/arrays/test_sequences.py tests/univariate/test_recurrence.py tests/univariate/test_products.py tests/univariate/test_matrices.py tests/univariate/test_long_polynomials.py tests/codes/families/bch tests/codes/distance/test_methods.py tests/codes/exact/test_half_distance.py tests/codes/lists"
others="tests/homology/test_schreyer.py tests/codes/soft/test_soft.py tests/arrays/test_irregular_tables.py tests/guessing tests/groebner/test_fglm.py tests/linear/test_lifting.py tests/points tests/groebner/test_engines.py tests/codes/test_every_decoder.py tests/codes/families/interleaved tests/codes/families/curves/test_voting.py"
if [ "$mode" = sanitize-short ]; then
    paths=${paths%% *}
    simd_tests="tests/kernels tests/arrays/test_engine.py tests/arrays/test_large_tables.py tests/univariate/test_circulants.py tests/arrays/test_sequences.py tests/univariate/test_recurrence.py tests/univariate/test_products.py tests/univariate/test_matrices.py"
    others="tests/homology/test_schreyer.py tests/codes/families/bch tests/codes/distance/test_methods.py tests/codes/exact/test_half_distance.py tests/groebner/test_fglm.py tests/linear/test_lifting.py tests/points/test_ideal.py tests/groebner/test_engines.py tests/codes/test_every_decoder.py"
fi
for simd in $paths; do
    echo "== $mode: $simd"
    SAGE_BMS_SIMD=$simd $PY -m pytest -q -n 2 --capture=sys -k "not generic and not Rational and not QQ" $simd_tests $others
    others=
done

# The checks of the C++ code. The Makefile includes this file.

.PHONY: native-lint native-sanitize

# Pinned: each release formats and warns a little differently.
CLANG_TOOLS := clang-format==20.1.0 clang-tidy==20.1.0
CXX_FILES := $(shell find fdh/_fast/cpp adversarial/_bench/cpp tests/power/hulls -name "*.?pp")
NATIVE_BUILD ?= build
CONFIGURE := cmake -S . --log-level=WARNING -DPython_EXECUTABLE=$(abspath $(BIN)/python) \
	-DFDH_WARNINGS_AS_ERRORS=ON

# Nothing is compiled here: .ci/run and native-sanitize build with warnings as errors.
native-lint: $(INSTALLED)
	$(BIN)/python -m pip install --quiet $(CLANG_TOOLS)
	@$(BIN)/clang-format --dry-run --Werror $(CXX_FILES)
	$(CONFIGURE) -B $(NATIVE_BUILD)/lint -DCMAKE_BUILD_TYPE=Release -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
	$(BIN)/clang-tidy --quiet --config-file=.clang-tidy -p $(NATIVE_BUILD)/lint \
		$(NATIVE_BUILD)/lint/CMakeFiles/_native.dir/Unity/*.cxx

# Python is not built with the sanitizer, so its runtime is preloaded, and what Python keeps until
# exit would count as leaks; test_memory.py counts the hulls' bytes instead. A report goes to the
# real stderr, which pytest must not capture.
native-sanitize: $(INSTALLED)
	$(CONFIGURE) -B $(NATIVE_BUILD)/sanitize -DCMAKE_BUILD_TYPE=Debug -DFDH_SANITIZE=ON
	cmake --build $(NATIVE_BUILD)/sanitize --parallel 2
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 $(BIN)/python -m tests.support.with_module \
		$(NATIVE_BUILD)/sanitize/_native*.so -q --capture=sys tests/fdh/fast tests/fdh/pointfiles \
		tests/fdh/static tests/fdh/test_batch_queries.py tests/fdh/test_layers.py \
		-k "not work_grows and not real_limit"

# The checks of the C++ code. The Makefile includes this file.

.PHONY: native-lint native-sanitize native-arm native-guard-cost

# Pinned: each release formats and warns a little differently.
CLANG_TOOLS := clang-format==20.1.0 clang-tidy==20.1.0
CXX_FILES := $(shell find fdh/_fast/cpp adversarial/_bench/cpp adversarial/_builtins examples/cpp \
	tests/cpp tests/power/hulls -name "*.?pp")
NATIVE_BUILD ?= build
CONFIGURE := cmake -S . --log-level=WARNING -DPython_EXECUTABLE=$(abspath $(BIN)/python) \
	-DFDH_PYTHON=ON -DFDH_WARNINGS_AS_ERRORS=ON

# Nothing is compiled here: .ci/run and native-sanitize build with warnings as errors. The library's
# own sources ride along in the module's translation unit, so that the core is read only once.
native-lint: $(INSTALLED)
	$(BIN)/python -m pip install --quiet $(CLANG_TOOLS)
	@$(BIN)/clang-format --dry-run --Werror $(CXX_FILES)
	$(CONFIGURE) -B $(NATIVE_BUILD)/lint -DCMAKE_BUILD_TYPE=Release -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
	$(BIN)/clang-tidy --quiet --config-file=.clang-tidy -p $(NATIVE_BUILD)/lint \
		--extra-arg=-I$(abspath fdh/_fast/cpp/include) \
		$(addprefix --extra-arg=-include,$(abspath $(wildcard fdh/_fast/cpp/library/*.cpp))) \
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
		tests/fdh/test_chains.py \
		-k "not work_grows and not real_limit"

# The library on ARM64, where multiply-adds are fused and there is no AVX2. It needs Debian's
# g++-aarch64-linux-gnu and qemu-user. The program around it is built with -ffast-math, and so starts
# with subnormals flushed; the second audit is in the default mode.
ARM := qemu-aarch64 $(abspath $(NATIVE_BUILD))/arm
ARM_AUDIT ?= --budget 60
native-arm: $(INSTALLED)
	cmake -S tests/cpp -B $(NATIVE_BUILD)/arm -DCMAKE_BUILD_TYPE=Release -DFDH_WARNINGS_AS_ERRORS=ON \
		-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_EXE_LINKER_FLAGS=-static \
		-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_CXX_FLAGS=-ffast-math
	cmake --build $(NATIVE_BUILD)/arm
	$(ARM)/api
	$(BIN)/fdh-audit replay --command "$(ARM)/subject"
	$(BIN)/fdh-audit run --command "$(ARM)/subject" $(ARM_AUDIT) --out out/arm-fast-math
	$(BIN)/fdh-audit run --command "env FDH_TEST_MODE=default $(ARM)/subject 4" $(ARM_AUDIT) --out out/arm

native-guard-cost:
	cmake -S tests/cpp -B $(NATIVE_BUILD)/guard -DCMAKE_BUILD_TYPE=Release
	cmake --build $(NATIVE_BUILD)/guard --target guard_cost
	$(NATIVE_BUILD)/guard/guard_cost

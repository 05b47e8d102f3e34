// SUNDIALS CVODE on a reaction network: BDF with the exact sparse Jacobian, and either KLU or the dense solver. Its memory
// is allocated once, outside the timing.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>

#include <string>

#include "ladder.hpp"

constexpr int AMD_ORDERING = 0;

static int fillRates(double t, N_Vector y, N_Vector dy, void *) {
  rates(0, t, NV_DATA_S(y), NV_DATA_S(dy));
  return 0;
}

static int fillSparse(double, N_Vector y, N_Vector, SUNMatrix matrix, void *, N_Vector, N_Vector, N_Vector) {
  // CVODE clears the pattern along with the values.
  std::copy(COLUMN_STARTS.begin(), COLUMN_STARTS.end(), SM_INDEXPTRS_S(matrix));
  std::copy(ROWS.begin(), ROWS.end(), SM_INDEXVALS_S(matrix));
  sparseJacobian(NV_DATA_S(y), SM_DATA_S(matrix));
  return 0;
}

static int fillDense(double, N_Vector y, N_Vector, SUNMatrix matrix, void *, N_Vector, N_Vector, N_Vector) {
  std::array<double, ROWS.size()> entries;
  sparseJacobian(NV_DATA_S(y), entries.data());
  for (int column = 0; column < SIZE; column++)
    for (int k = COLUMN_STARTS[column]; k < COLUMN_STARTS[column + 1]; k++)
      SM_ELEMENT_D(matrix, ROWS[k], column) = entries[k];
  return 0;
}

int main(int argc, char **argv) {
  const bool sparse = std::string(argv[1]) == "KLU";
  SUNContext context;
  SUNContext_Create(0, &context);
  State state = INITIAL;
  N_Vector y = N_VMake_Serial(SIZE, state.data(), context);
  SUNMatrix matrix =
      sparse ? SUNSparseMatrix(SIZE, SIZE, ROWS.size(), CSC_MAT, context) : SUNDenseMatrix(SIZE, SIZE, context);
  SUNLinearSolver linear = sparse ? SUNLinSol_KLU(y, matrix, context) : SUNLinSol_Dense(y, matrix, context);
  if (sparse) {
    // The default, COLAMD, is several times slower on these networks.
    SUNLinSol_KLUSetOrdering(linear, AMD_ORDERING);
    // Otherwise every solve would analyse the pattern again, which a warm ivim need not do.
    linear->ops->initialize = nullptr;
  }
  void *solver = CVodeCreate(CV_BDF, context);
  CVodeInit(solver, fillRates, START, y);
  CVodeSetLinearSolver(solver, linear, matrix);
  CVodeSetJacFn(solver, sparse ? fillSparse : fillDense);
  CVodeSetMaxNumSteps(solver, 1000000);

  return climbLadder(argc, argv, [&](double tolerance, double) {
    state = INITIAL;
    CVodeReInit(solver, START, y);
    CVodeSStolerances(solver, tolerance, tolerance * FLOOR);
    CVodeSetStopTime(solver, END);
    std::vector<double> saved;
    saved.reserve(SIZE * SAVE_AT.size());
    for (double time : SAVE_AT) {
      double reached;
      if (CVode(solver, time, y, &reached, CV_NORMAL) < 0) throw std::runtime_error("CVode");
      saved.insert(saved.end(), state.begin(), state.end());
    }
    return saved;
  });
}

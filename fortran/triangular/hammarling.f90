!> The Cholesky factor of the solution for a stable triangular pencil: Hammarling's method, by panels.
!>
!> Write YA and YE for rows of U A and U E. Diagonal block j yields M_j and N_j (see hammarling_step). Its rows of U
!> then solve the first equation below, and B changes by the second.
!>
!>    continuous:   YA_j + M_j' YE_j = -N_j' B        B = B - N_j YE_j
!>    discrete:     M_j' YA_j - YE_j = -N_j' B        B = B - W_j (turn_j YA_j + YE_j)
!>
!> Putting the changes of B into the later equations joins a panel of blocks into one triangular Sylvester equation,
!> whose left factors are called couplings here. B keeps its number of rows, and needs no QR update.
module hammarling
   use blas, only: gemm
   use constants, only: dp, status_no_memory
   use hammarling_step, only: discrete_reflector, factor_complex_block, factor_real_block
   use norms, only: is_finite, largest
   use rearrange, only: copy, set_identity
   use schur_forms, only: block_end
   use storage, only: reserve
   use sylvester, only: add_known_columns, solve_sylvester
   use sylvester_terms, only: lanes, sylvester_term
   use triangular_pencils, only: triangular_pencil
   implicit none(type, external)
   private
   public :: factor_triangular

   integer, parameter :: most_panel_tiles = 6
   !> A column of B that has decayed to this share of its first size is dropped. It is far under rounding error, and
   !> going on would fill U with subnormal numbers, which are slow.
   real(dp), parameter :: decayed = 2.0_dp**(-450)

   !> The arrays of the current panel are indexed by the row numbers of U.
   type :: elimination
      type(triangular_pencil), pointer :: pencil
      real(dp), pointer :: b(:, :), u(:, :), negligible(:)
      real(dp), pointer :: n(:, :), w(:, :), a_coupling(:, :), e_coupling(:, :), turn(:, :), ya(:, :), ye(:, :)
      logical :: perturbed = .false.
   end type elimination
contains
   !> b has at least two rows, and is destroyed. Rows of u past `rank` are zero. Overflow leaves u not finite.
   subroutine factor_triangular(pencil, b, u, rank, perturbed, status)
      type(triangular_pencil), target, intent(in) :: pencil
      real(dp), target, intent(inout) :: b(:, :)
      real(dp), target, intent(out) :: u(:, :)
      integer, intent(out) :: rank
      logical, intent(out) :: perturbed
      integer, intent(inout) :: status
      real(dp), allocatable, target :: negligible(:), tall(:, :), square(:, :), wide(:, :)
      type(elimination) :: state
      integer :: n, m, panel_tiles, width, tile, last_tile, first, j

      m = size(b, 1)
      n = size(b, 2)
      ! Wide panels are for the products with the form, and a block-diagonal one has none.
      panel_tiles = 1
      do tile = 2, pencil%tiles
         if (pencil%tops(pencil%cuts(tile) + 1) <= pencil%cuts(tile)) panel_tiles = most_panel_tiles
      end do
      width = min(n, 2*lanes*panel_tiles)
      rank = 0
      perturbed = .false.
      call reserve(negligible, n, status)
      call reserve(tall, m*width, 2, status)
      call reserve(square, width**2, 3, status)
      call reserve(wide, width*n, 2, status)
      if (status == status_no_memory) return
      do j = 1, n
         negligible(j) = decayed*largest(b(:, j:j))
      end do
      u = 0
      state%pencil => pencil
      state%b => b
      state%u => u
      state%negligible => negligible

      do tile = 1, pencil%tiles, panel_tiles
         last_tile = min(tile + panel_tiles - 1, pencil%tiles)
         first = pencil%cuts(tile) + 1
         if (has_decayed(state, first, n)) exit
         rank = pencil%cuts(last_tile + 1)
         state%n(1:m, first:rank) => tall(:, 1)
         state%w(1:m, first:rank) => tall(:, merge(2, 1, pencil%discrete))
         state%a_coupling(first:rank, first:rank) => square(:, 1)
         state%e_coupling(first:rank, first:rank) => square(:, 2)
         state%turn(first:rank, first:rank) => square(:, 3)
         state%ya(first:rank, first:n) => wide(:, 1)
         state%ye(first:rank, first:n) => wide(:, 2)
         call set_identity(state%e_coupling)
         if (pencil%discrete) then
            state%a_coupling = 0
            state%turn = 0
         end if
         call factor_tiles(state, pencil%cuts(tile:last_tile + 1))
         if (rank < n) call eliminate(state, pencil%cuts(tile:last_tile + 1), pencil%cuts(last_tile + 1:pencil%tiles + 1))
      end do
      perturbed = state%perturbed
   end subroutine factor_triangular

   logical function has_decayed(state, first, last)
      type(elimination), intent(in) :: state
      integer, intent(in) :: first, last
      integer :: j

      has_decayed = .false.
      do j = first, last
         if (.not. all(abs(state%b(:, j)) <= state%negligible(j))) return
      end do
      has_decayed = .true.
   end function has_decayed

   recursive subroutine factor_tiles(state, cuts)
      type(elimination), intent(inout) :: state
      integer, intent(in) :: cuts(:)
      integer :: half, step(3)

      if (size(cuts) > 2) then
         half = (size(cuts) + 1)/2
         call factor_tiles(state, cuts(:half))
         call eliminate(state, cuts(:half), cuts(half:))
         call factor_tiles(state, cuts(half:))
         call couple(state, cuts(1) + 1, cuts(half), cuts(size(cuts)))
         return
      end if
      step = [cuts(1), cuts(1), cuts(2)]
      do while (step(2) < step(3))
         step(1) = step(2)
         step(2) = block_end(state%pencil%a, step(1) + 1)
         call factor_block(state, step(1) + 1, step(2))
         if (step(2) < step(3)) call eliminate(state, step(1:2), step(2:3))
         if (state%pencil%tiles > 1) call couple(state, cuts(1) + 1, step(1), step(2))
      end do
   end subroutine factor_tiles

   subroutine factor_block(state, first, last)
      type(elimination), intent(inout) :: state
      integer, intent(in) :: first, last
      real(dp) :: a(2, 2), e(2, 2), u(2, 2), m(2, 2)
      integer :: order

      order = last - first + 1
      associate (pencil => state%pencil, n => state%n(:, first:last))
         a(:order, :order) = pencil%a(first:last, first:last)
         call set_identity(e)
         e = pencil%size%identity*e
         if (allocated(pencil%e)) e(:order, :order) = pencil%e(first:last, first:last)
         call copy(state%b(:, first:last), n)
         if (has_decayed(state, first, last) .or. .not. is_finite(largest(n))) then
            ! Zero, or the NaN that reports an overflow. With N = 0 any stable M gives zero rows.
            u = 0*largest(n)
            n = 0
            call set_identity(m)
            m = merge(0, -1, pencil%discrete)*m
         else if (order == 1) then
            call factor_real_block(pencil%discrete, a(1, 1), e(1, 1), u(1, 1), m(1, 1), n)
         else
            call factor_complex_block(pencil%discrete, a, e, u, m, n, state%perturbed)
         end if
         state%u(first:last, first:last) = u(:order, :order)
         if (pencil%discrete) then
            state%a_coupling(first:last, first:last) = m(:order, :order)
            call discrete_reflector(m(:order, :order), n, state%turn(first:last, first:last), state%w(:, first:last))
         else
            state%e_coupling(first:last, first:last) = m(:order, :order)
         end if
      end associate
   end subroutine factor_block

   !> Records how rows first:cut act on rows cut + 1:last through their changes of B.
   subroutine couple(state, first, cut, last)
      type(elimination), intent(inout) :: state
      integer, intent(in) :: first, cut, last

      associate (overlap => state%e_coupling(first:cut, cut + 1:last))
         call gemm('T', 'N', merge(1.0_dp, -1.0_dp, state%pencil%discrete), state%w(:, first:cut), state%n(:, cut + 1:last), &
                   0.0_dp, overlap)
         if (state%pencil%discrete) call gemm('T', 'N', -1.0_dp, state%turn(first:cut, first:cut), overlap, &
                                              0.0_dp, state%a_coupling(first:cut, cut + 1:last))
      end associate
   end subroutine couple

   !> Extends factored rows of U over the columns that follow them, and updates those columns of B.
   subroutine eliminate(state, rows, columns)
      type(elimination), intent(inout) :: state
      integer, intent(in) :: rows(:), columns(:)
      type(sylvester_term) :: terms(2)
      integer :: first, cut, last

      first = rows(1) + 1
      cut = columns(1)
      last = columns(size(columns))
      terms(1)%right_tops => state%pencil%tops
      terms(2)%right_tops => state%pencil%tops
      terms(1)%right => state%pencil%a
      terms(2)%left => state%e_coupling
      if (state%pencil%discrete) then
         terms(1)%left => state%a_coupling
         terms(1)%product => state%ya
         terms(2)%weight = -state%pencil%size%identity
      end if
      if (allocated(state%pencil%e)) then
         terms(2)%right => state%pencil%e
         terms(2)%product => state%ye
      end if

      associate (u => state%u(first:cut, cut + 1:last), b => state%b(:, cut + 1:last), ye => state%ye(first:cut, cut + 1:last))
         call gemm('T', 'N', -1.0_dp, state%n(:, first:cut), b, 0.0_dp, u)
         call add_known_columns(terms, first, cut, first, cut, last, 0.0_dp, state%u)
         call solve_sylvester(terms, rows, columns, state%u)
         if (.not. allocated(state%pencil%e)) call copy(u, ye)
         if (state%pencil%discrete) call gemm('N', 'N', 1.0_dp, state%turn(first:cut, first:cut), &
                                              state%ya(first:cut, cut + 1:last), state%pencil%size%identity, ye)
         call gemm('N', 'N', -1.0_dp, state%w(:, first:cut), ye, 1.0_dp, b)
      end associate
   end subroutine eliminate
end module hammarling

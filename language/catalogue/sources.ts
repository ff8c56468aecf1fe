/** Whose work each method follows. `docs/papers.md` sets our figures beside theirs. */
export const methodSources: Readonly<Record<string, string | undefined>> = {
    rbffd: 'Flyer and others (2016) for splines with polynomials; Larsson, Lehto, Heryudono and Fornberg (2013) for flat Gaussians',
    hfd: 'Wright and Fornberg (2006); Liu and Shateyi (2024) for the series on three nodes',
    fd: 'the classical weights, as in Fornberg (2021)',
    hermite_fd: 'Fornberg (2021)',
    kansa: "Kansa's collocation, with the RBF-QR of Fornberg, Larsson and Flyer (2011)",
    irbf_global: 'Mai-Cao and Tran-Cong (2005); Mai-Duy and Tran-Cong (2010) on grids',
    irbf_network: 'Mai-Duy and Tran-Cong (2001)',
    irbf_line: 'Mai-Duy and Tran-Cong (2010)',
    irbf_local: 'Mai-Duy and Tran-Cong (2009)',
    irbf_compact: 'Mai-Duy and Tran-Cong (2011); Hoang-Trieu, Mai-Duy and Tran-Cong (2013) for control volumes',
    irbf_high: 'Mai-Duy and Strunin (2021)',
    irbf_biharmonic: 'Hoang-Trieu, Mai-Duy and Tran-Cong (2012)',
    irbf_combined: 'Tien, Mai-Duy, Tran and Tran-Cong (2016)',
    irbf_element: 'An-Vo (2013)',
    multiscale: 'An-Vo, Mai-Duy, Tran and Tran-Cong (2013)',
};

namespace Sbs.Models;

/// <summary>Where the bridge of a built-in model starts.</summary>
public enum StartFrom
{
    /// <summary>The model's approximation, refitted to pilot runs. The default, and as a rule the fastest and safest.</summary>
    Refined,

    /// <summary>The variational Bayes fit as it is; for classes and networks, mixed over all labellings.</summary>
    Variational,

    /// <summary>The Laplace approximation as it is. Logistic regression only.</summary>
    Laplace,

    /// <summary>The maximum likelihood estimate with its asymptotic covariance. Logistic regression only.</summary>
    MaximumLikelihood,

    /// <summary>The prior: the classical sampler.</summary>
    Prior,

    /// <summary>
    /// The paper's Gibbs sampler on (Z, γ, π) from one labelling. A comparison that can miss the others. Latent classes only.
    /// </summary>
    PaperPlain,

    /// <summary>The paper's Gibbs sampler on (Z, γ, π) from the symmetrised fit. Latent classes only.</summary>
    PaperSymmetrised,
}

//! Finds the base cases of recursive types, so that a derive needs no annotation.

/// The fields of one variant.
type Fields = &'static [fn() -> Layout];

/// A type as a sum of products.
#[derive(Clone, Copy)]
pub struct Layout {
    name: &'static str,
    variants: &'static [Fields],
}

impl Layout {
    /// The layout of `T`, which has these variants.
    pub fn of<T: ?Sized>(variants: &'static [Fields]) -> Self {
        Self { name: std::any::type_name::<T>(), variants }
    }

    /// A type that is not known to contain others.
    pub fn leaf() -> Self {
        Self { name: "", variants: &[&[]] }
    }

    fn is(&self, other: &Self) -> bool {
        (std::ptr::eq(self.name, other.name) || self.name == other.name)
            && self.variants.len() == other.variants.len()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Variant {
    /// The position in the type's declaration.
    pub(super) index: usize,
    /// How many fields can contain the type itself.
    pub(super) branches: usize,
}

/// How to draw one type.
pub(super) struct Plan {
    layout: Layout,
    /// The variants that have a finite value, smallest first.
    pub(super) variants: Vec<Variant>,
    /// The positions in `variants` of those without branches.
    pub(super) leaves: Vec<usize>,
    /// The positions in `variants` of those with branches.
    pub(super) nodes: Vec<usize>,
}

impl Plan {
    /// The position in `plans` of the plan for `layout`, which is added if it is new.
    pub(super) fn find(plans: &mut Vec<Self>, layout: Layout) -> usize {
        plans.iter().position(|plan| plan.layout.is(&layout)).unwrap_or_else(|| {
            plans.push(Self::new(layout));
            plans.len() - 1
        })
    }

    fn new(layout: Layout) -> Self {
        let graph = Graph::from(layout);
        let sizes = graph.least_sizes();
        let leads_back = graph.leads_to_root(&sizes);
        let mut sized: Vec<(u64, Variant)> = Vec::new();
        for (index, fields) in graph.types[0].iter().enumerate() {
            let size = size(fields, &sizes);
            let branches = graph.branches(fields, &leads_back);
            if size != INFINITE {
                let at = sized.partition_point(|&(other, _)| other <= size);
                sized.insert(at, (size, Variant { index, branches }));
            }
        }
        let variants: Vec<Variant> = sized.iter().map(|&(_, variant)| variant).collect();
        let (leaves, nodes) = (0..variants.len()).partition(|&at| variants[at].branches == 0);
        Self { layout, variants, leaves, nodes }
    }

    /// Why no value can be drawn, and whether that is for want of variants.
    pub(super) fn obstacle(&self) -> (String, bool) {
        let reason = match self.layout.variants {
            [] => "no variants, so it has no values",
            _ => "no base case: each value must contain the type again, or an empty type",
        };
        (format!("`{}` has {reason}", self.layout.name), self.layout.variants.is_empty())
    }
}

const INFINITE: u64 = u64::MAX;

fn size(fields: &[usize], sizes: &[u64]) -> u64 {
    if fields.iter().any(|&field| sizes[field] == INFINITE) {
        return INFINITE;
    }
    fields.iter().fold(1_u64, |sum, &field| sum.saturating_add(sizes[field])).min(INFINITE - 1)
}

/// The types that the root, at 0, can contain: for each its variants, and for each its fields.
struct Graph {
    types: Vec<Vec<Vec<usize>>>,
    layouts: Vec<Layout>,
}

impl Graph {
    fn from(root: Layout) -> Self {
        let mut layouts = vec![root];
        let mut types = Vec::new();
        while let Some(&layout) = layouts.get(types.len()) {
            let mut number = |field: &fn() -> Layout| {
                let field = field();
                layouts.iter().position(|known| known.is(&field)).unwrap_or_else(|| {
                    layouts.push(field);
                    layouts.len() - 1
                })
            };
            let variants = layout.variants.iter();
            types.push(variants.map(|fields| fields.iter().map(&mut number).collect()).collect());
        }
        Self { types, layouts }
    }

    /// How many of the fields lead back to the root. A tuple counts as its own fields.
    fn branches(&self, fields: &[usize], leads_back: &[bool]) -> usize {
        let count = |&field: &usize| match self.layouts[field].name.starts_with('(') {
            true => self.branches(&self.types[field][0], leads_back),
            false => usize::from(leads_back[field]),
        };
        fields.iter().map(count).sum()
    }

    fn least_sizes(&self) -> Vec<u64> {
        let mut sizes = vec![INFINITE; self.types.len()];
        loop {
            let before = sizes.clone();
            for (at, variants) in self.types.iter().enumerate().rev() {
                let least = variants.iter().map(|fields| size(fields, &sizes)).min();
                sizes[at] = least.unwrap_or(INFINITE);
            }
            if sizes == before {
                return sizes;
            }
        }
    }

    /// For each type, whether one of its finite values can be or contain the root.
    fn leads_to_root(&self, sizes: &[u64]) -> Vec<bool> {
        let mut leads = vec![false; self.types.len()];
        leads[0] = true;
        loop {
            let before = leads.clone();
            for (at, variants) in self.types.iter().enumerate().rev() {
                let finite = variants.iter().filter(|fields| size(fields, sizes) != INFINITE);
                leads[at] |= finite.flatten().any(|&field| leads[field]);
            }
            if leads == before {
                return leads;
            }
        }
    }
}
